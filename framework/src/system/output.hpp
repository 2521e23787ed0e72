// Everything that the program writes leaves through here.
#pragma once

#include <duelfield/error.hpp>
#include <filesystem>
#include <string_view>
#include <vector>

namespace duelfield {

/// A file or stream could not be written: no such folder, no permission, or a full disk.
class OutputError : public InputError {
 public:
  using InputError::InputError;
};

/// Throws OutputError if write_atomically(path) is bound to fail. Call it before long work.
/// It leaves nothing behind.
void require_writable(const std::filesystem::path& path);

/// Throws OutputError if `out` is the command's `source` or one of its data files.
void require_no_input(const std::filesystem::path& out, const std::filesystem::path& source,
                      std::vector<std::filesystem::path> data_files = {});

/// kChecked is for a file whose reader detects damage and makes it again. It is not flushed to
/// disk, which would cost a tiny job more than its solve, so a power cut may leave it empty.
enum class Durability { kFlushed, kChecked };

/// Replaces `path` in one step: whatever happens, it holds either its old contents or all of the
/// new. A symbolic link is followed, and a device or pipe is written directly. The folder must
/// exist. Throws OutputError.
void write_atomically(const std::filesystem::path& path, std::string_view contents,
                      Durability durability = Durability::kFlushed);

/// Writes to standard output, unbuffered. Returns false if the reader has closed the pipe, which is
/// no error; throws OutputError for any other failure.
bool print(std::string_view text);

/// Writes to standard error, unbuffered, and ignores failures.
void print_diagnostic(std::string_view text) noexcept;

}  // namespace duelfield
