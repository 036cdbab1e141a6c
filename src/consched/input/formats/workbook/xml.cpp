#include "consched/input/formats/workbook/xml.hpp"

#include <expat.h>

#include <exception>
#include <memory>
#include <new>
#include <vector>

#include "consched/input/bytes/unpack.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlStream {
 public:
  XmlStream(const std::string& name, const OnOpen& open, const OnClose& close)
      : name_(name), on_open_(open), on_close_(close) {
    if (!parser_) {
      throw std::bad_alloc();
    }
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* data, const char* tag, const char** attributes) {
          guarded(data, [&](XmlStream& self) { self.open(local_name(tag), attributes); });
        },
        [](void* data, const char* /*tag*/) {
          guarded(data, [](XmlStream& self) { self.close(); });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* data, const char* text, int size) {
      guarded(data,
              [&](XmlStream& self) { self.text_.append(text, static_cast<std::size_t>(size)); });
    });
    XML_SetStartDoctypeDeclHandler(
        parser_.get(), [](void* data, const char*, const char*, const char*, int) {
          guarded(data, [](XmlStream& self) { self.fail("has a DTD, which no workbook needs"); });
        });
  }

  /// No bytes mark the end. Returns whether to read on.
  bool feed(std::string_view bytes) {
    since_tag_ += bytes.size();
    if (since_tag_ > 4 * most_line_bytes) {
      fail(fmt::format("has a tag or a text longer than the limit of {} MiB",
                       4 * most_line_bytes >> 20U));
    }
    if (!stopped_ && XML_Parse(parser_.get(), bytes.data(), static_cast<int>(bytes.size()),
                               bytes.empty() ? 1 : 0) != XML_STATUS_OK) {
      if (error_) {
        std::rethrow_exception(error_);
      }
      if (!stopped_) {
        fail(fmt::format("is damaged: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
      }
    }
    return !stopped_;
  }

 private:
  /// An exception must not pass through expat.
  template <typename Step>
  static void guarded(void* data, const Step& step) noexcept {
    auto& self = *static_cast<XmlStream*>(data);
    try {
      if (!self.stopped_) {
        step(self);
      }
    } catch (...) {
      self.error_ = std::current_exception();
      self.stopped_ = true;
    }
    if (self.stopped_) {
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  [[noreturn]] void fail(const std::string& fault) const {
    refuse("is a workbook whose part {} {}", shown(name_), fault);
  }

  void open(std::string_view tag, const char** attributes) {
    if (open_.size() > most_nesting) {
      fail(fmt::format("is nested deeper than the limit of {}", most_nesting));
    }
    // A Choice needs an extension, so its Fallback stands in. An rPh only tells a pronunciation.
    const bool wrapper = tag == "AlternateContent" || tag == "Fallback";
    ignored_ += ignored_ > 0 || tag == "Choice" || tag == "rPh" ? 1U : 0U;
    if (ignored_ == 0 && !wrapper) {
      on_open_({tag, open_.back().first, attributes});
    }
    open_.emplace_back(wrapper ? open_.back().first : std::string(tag), ignored_ == 0 && !wrapper);
    text_.clear();
    since_tag_ = 0;
  }

  void close() {
    stopped_ = open_.back().second && on_close_ && !on_close_(open_.back().first, text_);
    ignored_ -= ignored_ > 0 ? 1 : 0;
    open_.pop_back();
    text_.clear();
  }

  const std::string& name_;
  const OnOpen& on_open_;
  const OnClose& on_close_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr),
                                                                  XML_ParserFree};
  /// The open elements, and whether the reader was told of each; and how many are ignored.
  std::vector<std::pair<std::string, bool>> open_{{"", false}};
  std::size_t ignored_ = 0;
  std::string text_;
  std::size_t since_tag_ = 0;
  bool stopped_ = false;
  std::exception_ptr error_;
};

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute) {
      return pair[1];
    }
  }
  return {};
}

bool read_xml(const Source& zip, const std::string& name, const OnOpen& open,
              const OnClose& close) {
  XmlStream stream(name, open, close);
  const bool found =
      read_zip_file(zip, name, [&](std::string_view bytes) { return stream.feed(bytes); });
  if (found) {
    stream.feed({});
  }
  return found;
}

}  // namespace consched::input
