# For mutate.py's copy of the source: the layers in CONSCHED_MUTATED are compiled file by file, so
# that a fault costs one file and a link. Everything else stays one unit. The files in
# CONSCHED_TRACED count the lines that the command runs.
function(consched_split_mutated)
  foreach(layer IN LISTS CONSCHED_MUTATED)
    set_target_properties(consched_${layer} PROPERTIES UNITY_BUILD OFF)
    if(CONSCHED_TRACED)
      set_source_files_properties(${CONSCHED_TRACED} TARGET_DIRECTORY consched_${layer}
        PROPERTIES COMPILE_OPTIONS --coverage)
    endif()
  endforeach()
  target_link_options(consched_cli PRIVATE --coverage)
endfunction()
cmake_language(DEFER CALL consched_split_mutated)
