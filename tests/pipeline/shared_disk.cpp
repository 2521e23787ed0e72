// Preloaded, it makes a local disk behave for one process as a cluster's does:
//
//   SHARED_DISK_LOCK_ERROR=N   locks fail with that errno, as on Lustre without `flock`
//   SHARED_DISK_MISS=S         a job's file that was looked up in vain stays missing for S seconds,
//                              as nfs(5) says under "Directory entry caching"
//   SHARED_DISK_LAG=S          an outcome.json cannot be found or listed until it is S seconds old
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdarg>
#include <cstdlib>
#include <ctime>
#include <map>
#include <string>

namespace {

/// Other machines have caches of their own.
[[gnu::constructor]] void spare_children() { ::unsetenv("LD_PRELOAD"); }

long setting(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::strtol(text, nullptr, 10) : 0;
}

template <class Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

std::map<std::string, std::time_t>& misses() {
  static auto* const remembered = new std::map<std::string, std::time_t>;
  return *remembered;
}

bool lags(int folder, const std::string& path) {
  struct stat status {};
  return path.ends_with("outcome.json") && ::fstatat(folder, path.c_str(), &status, 0) == 0 &&
         std::time(nullptr) - status.st_mtime < setting("SHARED_DISK_LAG");
}

}  // namespace

extern "C" {

int fcntl(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  if (const long error = setting("SHARED_DISK_LOCK_ERROR"); error != 0 && command == F_SETLK) {
    errno = static_cast<int>(error);
    return -1;
  }
  return real<int(int, int, ...)>("fcntl")(file, command, argument);
}

int stat(const char* path, struct stat* status) noexcept {
  if (std::time(nullptr) < misses()[path] || lags(AT_FDCWD, path)) {
    errno = ENOENT;
    return -1;
  }
  const int result = ::fstatat(AT_FDCWD, path, status, 0);
  if (result != 0 && errno == ENOENT && std::string(path).find("/jobs/") != std::string::npos) {
    misses()[path] = std::time(nullptr) + setting("SHARED_DISK_MISS");
  }
  return result;
}

// A client knows of what it makes itself.
int mkdir(const char* path, mode_t mode) noexcept {
  misses().erase(path);
  return ::mkdirat(AT_FDCWD, path, mode);
}

int rename(const char* from, const char* to) noexcept {
  misses().erase(to);
  return real<int(const char*, const char*)>("rename")(from, to);
}

dirent* readdir(DIR* folder) {
  dirent* entry = nullptr;
  const int before = errno;
  do {
    entry = real<dirent*(DIR*)>("readdir")(folder);
  } while (entry != nullptr && lags(::dirfd(folder), entry->d_name));
  errno = before;
  return entry;
}

}  // extern "C"
