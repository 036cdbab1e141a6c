#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

#include "consched/input/bytes/source.hpp"

namespace consched::input {

/// Converts from one encoding to UTF-8.
class Decoder {
 public:
  explicit Decoder(const std::string& encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Whether the system has the encoding. Otherwise nothing is converted.
  bool known() const;
  /// Converts as far as it can, and leaves in `bytes` what follows: an invalid or a cut sequence.
  std::string take(std::string_view& bytes);
  /// What the converter still holds, such as a letter that an accent might have followed.
  std::string finish();

 private:
  iconv_t handle_;
};

bool is_utf8(std::string_view text);

/// The text itself if it is UTF-8, else its reading in Windows-1252.
std::string as_utf8(std::string_view text);

/// in_quotes for text in any encoding.
std::string shown(std::string_view text);

/// A cell without its typography: no-break and thin spaces, the minus sign, full-width forms and
/// the typeset apostrophe become ASCII; invisible marks and outer blanks go.
std::string plain_cell(std::string_view cell);

/// A form in which texts are equal that differ only in case, in how accents are composed, or in
/// runs of blanks.
std::string folded(std::string_view text);

/// Whether `text` folds to `wanted`. Text that is not UTF-8 may do so in any Windows code page:
/// a known word identifies the page better than statistics on a few bytes could.
bool folds_to(std::string_view text, std::string_view wanted);

/// Converts to UTF-8 from `encoding`, or from the UTF-16 or UTF-32 that the bytes show. Other text
/// is left as it is. Throws InputError, with the way out, for binary data.
Source decoded(Source source, const std::string& encoding);

}  // namespace consched::input
