include("${CMAKE_CURRENT_LIST_DIR}/consched-targets.cmake")
