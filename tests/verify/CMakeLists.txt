consched_script_test(verify_command LABEL cli SCRIPT test_verify.py)
