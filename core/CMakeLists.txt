# Each folder is one layer, and uses only layers above it in this list. None uses Qt.

weir_layer(base LINKS system::uchardet Threads::Threads)

weir_layer(model USES base)

weir_layer(notation USES model LINKS system::yaml system::pugixml)

weir_layer(lowering USES model)

weir_layer(flat USES base)

weir_layer(natives USES flat LINKS system::lapack system::zlib)

weir_layer(flatten USES analysis lowering flat natives)

weir_layer(analysis USES flat LINKS system::udunits)

weir_layer(kernel USES analysis natives)

weir_layer(solver USES kernel LINKS system::sundials system::klu)

weir_layer(study USES solver notation flatten)
