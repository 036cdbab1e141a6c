if(CONSCHED_CLI)
  consched_script_test(report_command LABEL cli SCRIPT test_report.py)
  consched_script_test(plan_plot LABEL cli SCRIPT test_plot.py)
endif()
