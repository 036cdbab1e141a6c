consched_layer(claims USES plan)

# Its many short files include the same headers, so together they compile in a third of the time.
set_target_properties(consched_claims PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
