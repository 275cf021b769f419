# Each folder is one layer, and uses only layers above it in this list. None uses Qt.

weir_layer(base LINKS system::uchardet Threads::Threads)

weir_layer(model USES base)

weir_layer(notation USES model LINKS system::yaml system::pugixml)

weir_layer(lowering USES model)

weir_layer(graph USES base)

weir_layer(flat USES graph)

weir_layer(natives USES flat LINKS system::lapack system::zlib)

weir_layer(flatten USES lowering flat natives)

weir_layer(analysis USES flat LINKS system::udunits)

weir_layer(kernel USES analysis natives LINKS asmjit::asmjit)

weir_layer(solver USES kernel LINKS system::sundials system::klu)
# The loops marked WEIR_VECTORISED need the full cost model, and must give the same bits on every processor.
target_compile_options(weir_solver PRIVATE -ffp-contract=off $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)

weir_layer(study USES solver notation flatten)

weir_layer(export USES study LINKS system::mustache)

weir_layer(relations USES export)

# The standard library is most of what each file parses, so it is compiled once for all the layers.
target_precompile_headers(weir_base PRIVATE ${WEIR_STANDARD_HEADERS})
get_directory_property(layers BUILDSYSTEM_TARGETS)
list(REMOVE_ITEM layers weir_base)
foreach(layer IN LISTS layers)
    target_precompile_headers(${layer} REUSE_FROM weir_base)
endforeach()
