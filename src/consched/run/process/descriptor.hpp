#pragma once

#include <filesystem>
#include <string_view>
#include <utility>

namespace consched {

/// An open file that is closed with its owner and on exec. It never has the number of a standard
/// stream, even if the caller closed those.
class Descriptor {
 public:
  Descriptor() = default;
  /// Takes over the result of a call like open(), which may be −1.
  explicit Descriptor(int number);
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  /// On failure the result is not open, and errno says why.
  static Descriptor open(const std::filesystem::path& path, int flags);

  bool is_open() const { return number_ >= 0; }
  int number() const { return number_; }
  /// On failure returns false, and errno says why.
  [[nodiscard]] bool write(std::string_view bytes) const;
  /// Writes the rest of another file here. It fails in the same way.
  [[nodiscard]] bool copy_from(int source) const;

 private:
  int number_ = -1;
};

struct Pipe {
  Descriptor reader;
  Descriptor writer;
};

Pipe make_pipe(int flags = 0);

/// Whether a short write would not wait. Safe in a signal handler.
bool is_writable(int descriptor);

/// Reads one int that was written whole. Returns false at the end, or if it would block.
bool receive_number(const Descriptor& from, int& value);
/// Safe in a signal handler and after fork(). A failure is ignored: nobody is left to tell.
void send_number(int descriptor, int value);

/// Throws OutputError: "cannot ACTION: " and the meaning of errno.
[[noreturn]] void throw_errno(std::string_view action);

}  // namespace consched
