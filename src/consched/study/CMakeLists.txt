consched_layer(study USES claims)
# The textbook implementation must round after every operation, whatever the processor can fuse.
target_compile_options(consched_study PRIVATE -ffp-contract=off)
