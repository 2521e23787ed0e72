#include "pipeline/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <sstream>

#include "pipeline/store.hpp"
#include "system/machine.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view kClaimPrefix = ".claim ";
constexpr const char* kBusy = "another run is using this folder; wait, or choose another --out";
/// In /proc/PID/stat, counted from the state, which follows the program's name.
constexpr int kStartTimeField = 19;

/// When a process started, which tells it from a later one with its number. 0 if it has ended, and
/// nothing if it is hidden from this user.
std::optional<unsigned long long> start_of(pid_t process) {
  std::string line;
  if (!std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), line)) {
    return ::kill(process, 0) != 0 && errno == ESRCH ? std::optional(0ULL) : std::nullopt;
  }
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  std::string state;
  fields >> state;
  for (int field = 1; field < kStartTimeField; ++field) {
    fields >> line;
  }
  unsigned long long start = 0;
  fields >> start;
  return state == "Z" ? 0 : start;
}

/// All of it is in the file's name, so that it appears in one step.
struct Claim {
  std::string host;
  pid_t process = 0;
  unsigned long long start = 0;
  bool has_lock = false;

  std::string name() const {
    return fmt::format("{}{} {} {:d} {}", kClaimPrefix, process, start, has_lock, host);
  }

  static std::optional<Claim> named(const std::string& name) {
    Claim claim;
    const bool is_claim = name.starts_with(kClaimPrefix) &&
                          std::istringstream(name.substr(kClaimPrefix.size())) >> claim.process >>
                              claim.start >> claim.has_lock >> claim.host;
    return is_claim && claim.process > 0 ? std::optional(claim) : std::nullopt;
  }
};

/// Removes the claims of runs that are known to have ended, and throws if there is any other.
void require_no_other_claim(const fs::path& folder, const Claim& own) {
  for (const std::string& name : files_in(folder)) {
    const std::optional<Claim> other = name != own.name() ? Claim::named(name) : std::nullopt;
    if (!other) {
      continue;
    }
    const bool lost_its_lock = own.has_lock && other->has_lock;
    if (!lost_its_lock && other->host != own.host) {
      throw InputError(folder.string(),
                       fmt::format("{}. It is process {} on {}; if that has ended, delete '{}'",
                                   kBusy, other->process, other->host, (folder / name).string()));
    }
    if (!lost_its_lock && start_of(other->process).value_or(other->start) == other->start) {
      throw InputError(folder.string(), kBusy);
    }
    std::error_code not_ours;
    fs::remove(folder / name, not_ours);
  }
}

}  // namespace

FolderLock::FolderLock(const fs::path& folder) {
  make_folder(folder);
  const auto create = [&](const fs::path& path) {
    Descriptor file(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (!file.is_open()) {
      throw OutputError(folder.string(),
                        std::string("cannot lock this folder: ") + std::strerror(errno));
    }
    return file;
  };
  // Unlike flock, this kind of lock is not inherited by children, and so ends with the process.
  file_ = create(folder / ".lock");
  struct flock whole {};
  whole.l_type = F_WRLCK;
  const bool has_lock = ::fcntl(file_.number(), F_SETLK, &whole) == 0;
  if (!has_lock && (errno == EAGAIN || errno == EACCES)) {
    throw InputError(folder.string(), kBusy);
  }
  const Claim own{describe_machine()["host"].text(), ::getpid(), start_of(::getpid()).value_or(0),
                  has_lock};
  claim_ = folder / own.name();
  create(claim_);
  try {
    require_no_other_claim(folder, own);
  } catch (const InputError&) {
    withdraw();
    throw;
  }
}

void FolderLock::withdraw() const { ::unlink(claim_.c_str()); }

}  // namespace duelfield
