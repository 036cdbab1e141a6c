# For mutate.py's copy of the source: the layers in CONSCHED_MUTATED are compiled file by file, with
# less optimisation and precompiled library headers, so that a fault costs one quick file and a link.
# Everything else stays one unit. The files in CONSCHED_TRACED count the lines that the command runs.
function(consched_split_mutated)
  foreach(layer IN LISTS CONSCHED_MUTATED)
    set_target_properties(consched_${layer} PROPERTIES UNITY_BUILD OFF)
    target_compile_options(consched_${layer} PRIVATE -O1 -w)
    target_precompile_headers(consched_${layer} PRIVATE <fmt/format.h> <algorithm> <array> <cmath>
      <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span> <stop_token> <string>
      <variant> <vector>)
    if(CONSCHED_TRACED)
      set_source_files_properties(${CONSCHED_TRACED} TARGET_DIRECTORY consched_${layer}
        PROPERTIES COMPILE_OPTIONS --coverage SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
  target_link_options(consched_cli PRIVATE --coverage)
endfunction()
cmake_language(DEFER CALL consched_split_mutated)
