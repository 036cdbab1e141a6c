# For mutate.py's copy of the source: the layers in CONSCHED_MUTATED are compiled file by file, so
# that a fault costs one file and a link. Everything else stays one unit.
function(consched_split_mutated)
  foreach(layer IN LISTS CONSCHED_MUTATED)
    set_target_properties(consched_${layer} PROPERTIES UNITY_BUILD OFF)
  endforeach()
endfunction()
cmake_language(DEFER CALL consched_split_mutated)
