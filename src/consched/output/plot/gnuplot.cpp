#include "consched/output/plot/gnuplot.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// A file without a name. Unlike a pipe it cannot fill up, so nothing can deadlock.
class ScratchFile {
 public:
  explicit ScratchFile(std::string_view content = "") : file_(std::tmpfile()) {
    if (!file_ || std::fwrite(content.data(), 1, content.size(), file_.get()) != content.size() ||
        std::fflush(file_.get()) != 0 || lseek(descriptor(), 0, SEEK_SET) != 0) {
      throw OutputError("cannot write a temporary file for gnuplot: " +
                        std::generic_category().message(errno));
    }
  }

  int descriptor() const { return fileno(file_.get()); }

  std::string content() const {
    std::string all;
    std::array<char, 65536> block{};
    while (true) {
      const ssize_t count =
          pread(descriptor(), block.data(), block.size(), static_cast<off_t>(all.size()));
      if (count <= 0) {
        return all;
      }
      all.append(block.data(), static_cast<std::size_t>(count));
    }
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Close> file_;
};

std::string last_line(std::string text) {
  text.erase(text.find_last_not_of(" \t\n") + 1);
  text.erase(0, text.rfind('\n') + 1);
  return text.erase(0, text.find_first_not_of(" \t"));
}

}  // namespace

std::string run_gnuplot(std::string_view script) {
  const ScratchFile input(script);
  const ScratchFile output;
  const ScratchFile errors;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.descriptor(), STDERR_FILENO);
  std::string program = "gnuplot";
  std::string no_settings = "--default-settings";
  const std::array<char*, 3> words{program.data(), no_settings.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT) {
    throw OutputError(
        "figures need gnuplot, which is not on PATH; on Debian, install the package gnuplot-nox");
  }
  if (error != 0) {
    throw OutputError("cannot start gnuplot: " + std::generic_category().message(error));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) {
    const std::string reason = last_line(errors.content());
    throw OutputError("gnuplot failed" + (reason.empty() ? "" : ": " + in_quotes(reason)));
  }
  return output.content();
}

void require_gnuplot() { run_gnuplot("set terminal svg\n"); }

void require_plot(const std::string& path) {
  if (!path.ends_with(".svg") && !path.ends_with(".SVG")) {
    throw InputError("--plot writes SVG, so its file name must end in .svg, unlike " +
                     in_quotes(path));
  }
  require_gnuplot();
}

}  // namespace consched
