packing_add_test(iterates test_iterates.c reference.c)
packing_add_test(paper test_paper.c reference.c)
packing_add_test(defaults test_defaults.c)
packing_add_test(conformance test_conformance.c)
packing_add_test(disorder test_disorder.c)
packing_add_test(starts test_starts.c)
packing_add_test(real_files test_real_files.c)
packing_add_test(shortcuts test_shortcuts.c)
packing_add_test(relaxation test_relaxation.c)
packing_add_test(lbfgs INTERNAL test_lbfgs.c)

# The library's tables are compiled again, with one more row each.
set(tables api/parameter_table.c methods/solve.c modules/tables.c)
list(TRANSFORM tables PREPEND ${PROJECT_SOURCE_DIR}/lib/)
packing_add_test(toy INTERNAL test_toy.c toy_method.c toy_objective.c ${tables})
target_compile_options(test_toy PRIVATE "-DPK_MORE_ALGORITHMS(ROW)=ROW(toy)"
                       "-DPK_MORE_OBJECTIVES(ROW)=ROW(well)")
