if(CONSCHED_PYTHON_MODULE AND CONSCHED_CLI)
  foreach(name module arrays pages wheel)
    consched_script_test(python_${name} LABEL python SCRIPT test_${name}.py)
    set_property(TEST python_${name} APPEND PROPERTY ENVIRONMENT_MODIFICATION
      "PYTHONPATH=path_list_append:${PROJECT_BINARY_DIR}/python")
  endforeach()
endif()
