# Builds against an installed libpacking. If pkg-config does not find it, set PKG_CONFIG_PATH.
CXXFLAGS = -std=c++17 -O2 $(shell pkg-config --cflags packing)
LDFLAGS = -Wl,-rpath,$(shell pkg-config --variable=libdir packing)
LDLIBS = $(shell pkg-config --libs packing)

crowd: crowd.cpp
