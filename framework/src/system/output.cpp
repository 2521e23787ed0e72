#include "system/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <atomic>
#include <cerrno>
#include <string>
#include <system_error>

#include "system/descriptor.hpp"

namespace duelfield {
namespace {

namespace fs = std::filesystem;

/// As many as Linux follows.
constexpr int kMostLinks = 40;

[[noreturn]] void refuse(const fs::path& path, int error) {
  throw OutputError(path.string(), "cannot be written: " + std::generic_category().message(error));
}

/// Where `path` leads, and whether that can only be written in place.
struct Destination {
  fs::path path;
  bool is_stream = false;
};

Destination destination_of(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::none) {
    refuse(path, error.value());
  }
  if (fs::is_directory(status) || !path.has_filename()) {
    refuse(path, path.empty() ? ENOENT : EISDIR);
  }
  if (fs::exists(status) && ::access(path.c_str(), W_OK) != 0) {
    refuse(path, errno);
  }
  fs::path target = path;
  for (int links = 0; fs::is_symlink(target, error); ++links) {
    if (links == kMostLinks) {
      refuse(path, ELOOP);
    }
    // Links in /proc, to which /dev/stdout leads, stand for files that are open already.
    if (fs::canonical(target.parent_path(), error).string().starts_with("/proc/")) {
      return {path, true};
    }
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  return {target, fs::exists(status) && !fs::is_regular_file(status)};
}

/// A new file beside its target, which is removed unless it takes the target's place.
class Draft {
 public:
  Draft(fs::path target, fs::path shown) : target_(std::move(target)), shown_(std::move(shown)) {
    static std::atomic<unsigned> serial = 0;
    while (!file_.is_open()) {
      path_ = target_.parent_path() / fmt::format(".duelfield-{}-{}.tmp", ::getpid(), serial++);
      file_ = Descriptor(::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
      if (!file_.is_open() && errno != EEXIST) {
        refuse(shown_, errno);
      }
    }
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (!published_) {
      ::unlink(path_.c_str());
    }
  }

  void write(std::string_view contents) const {
    if (const int error = write_all(file_.number(), contents)) {
      refuse(shown_, error);
    }
  }

  void publish(Durability durability) {
    if (struct stat old{}; ::stat(target_.c_str(), &old) == 0) {
      ::fchmod(file_.number(), old.st_mode & 0777);
    }
    // Without the sync, a power cut could leave the new name on an empty file.
    if ((durability == Durability::kFlushed && ::fsync(file_.number()) != 0 && errno != EINVAL) ||
        ::rename(path_.c_str(), target_.c_str()) != 0) {
      refuse(shown_, errno);
    }
    published_ = true;
  }

 private:
  fs::path target_;
  fs::path shown_;
  fs::path path_;
  Descriptor file_;
  bool published_ = false;
};

}  // namespace

void require_writable(const fs::path& path) {
  if (const Destination destination = destination_of(path); !destination.is_stream) {
    Draft(destination.path, path).write("\n");  // One byte finds a disk that is full already.
  }
}

void require_no_input(const std::filesystem::path& out, const std::filesystem::path& source,
                      std::vector<std::filesystem::path> data_files) {
  data_files.push_back(source);
  for (const std::filesystem::path& input : data_files) {
    std::error_code error;
    if (std::filesystem::is_regular_file(out, error) &&
        std::filesystem::equivalent(out, input, error)) {
      throw OutputError(out.string(), "is an input of this command; choose another name for --out");
    }
  }
}

void write_atomically(const fs::path& path, std::string_view contents, Durability durability) {
  const Destination destination = destination_of(path);
  if (destination.is_stream) {
    const Descriptor stream(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    const int error = stream.is_open() ? write_all(stream.number(), contents) : errno;
    if (error != 0 && error != EPIPE) {
      refuse(path, error);
    }
    return;
  }
  Draft draft(destination.path, path);
  draft.write(contents);
  draft.publish(durability);
}

bool print(std::string_view text) {
  const int error = write_all(STDOUT_FILENO, text);
  if (error != 0 && error != EPIPE) {
    refuse("standard output", error);
  }
  return error == 0;
}

void print_diagnostic(std::string_view text) noexcept { write_all(STDERR_FILENO, text); }

}  // namespace duelfield
