# Defines packing::blas, for the build and for users of the installed static library. FindBLAS is
# avoided: it would share BLA_VENDOR and BLAS::BLAS with a parent project that has its own choice.
if(NOT TARGET packing::blas)
    find_library(PACKING_BLAS_LIBRARY openblas DOC "The library that holds the CBLAS functions")
    if(PACKING_BLAS_LIBRARY)
        add_library(packing::blas UNKNOWN IMPORTED)
        set_target_properties(packing::blas PROPERTIES IMPORTED_LOCATION ${PACKING_BLAS_LIBRARY})
    endif()
endif()
