/// Two special kinds of Format.
#pragma once

#include <bitclimb/format.hpp>

namespace bitclimb {

/// A format whose files hold several instances, and which can say how many.
class CollectionFormat : public Format {
 public:
  bool holds_many() const final { return true; }
  /// Of a file that read() has accepted.
  virtual std::size_t count(const Text& text) const = 0;
};

/// A format whose files are not text. They are unpacked, and otherwise come as they are.
class BinaryFormat : public Format {
 public:
  /// By a mark that no other file has.
  virtual bool recognise_bytes(std::string_view bytes) const = 0;
  /// The file's name is put before the message of an InputError.
  virtual std::unique_ptr<Problem> read_bytes(std::string_view bytes,
                                              const ReadOptions& options) const = 0;

  Match recognise(const Text& /*text*/) const final { return Match::no; }
  std::unique_ptr<Problem> read(const Text& text, const ReadOptions& options) const final {
    return read_bytes(text.content(), options);
  }
};

}  // namespace bitclimb
