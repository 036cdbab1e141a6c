consched_script_test(planning_commands LABEL cli SCRIPT test_planning.py)
consched_script_test(manual_examples LABEL cli SCRIPT test_examples.py)
consched_script_test(changed_advice LABEL cli SCRIPT test_changed_advice.py)
consched_script_test(first_contract LABEL cli SCRIPT test_first_contract.py)
