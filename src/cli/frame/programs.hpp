#pragma once

// The two programs that are built from the list of commands. Each returns its exit status.

namespace consched::cli {

int consched_main(int argc, char** argv);

/// Run by the build: writes the man page and the shell completions into the folder given.
int write_manual_main(int argc, char** argv);

}  // namespace consched::cli
