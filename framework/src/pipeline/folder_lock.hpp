// Keeps two runs out of one folder.
//
// A POSIX lock ends with its process wherever that ran, but some file systems have none, and some
// only on some of their clients. So each run also leaves a claim, a file that names its process,
// and then looks for the claims of others. Of two runs, the later one always sees the earlier.
#pragma once

#include <filesystem>

#include "system/descriptor.hpp"

namespace duelfield {

class FolderLock {
 public:
  /// Creates the folder. Throws InputError if another run holds it.
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() { withdraw(); }

 private:
  void withdraw() const;

  Descriptor file_;
  std::filesystem::path claim_;
};

}  // namespace duelfield
