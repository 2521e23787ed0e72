#include "system/machine.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <fstream>

namespace duelfield {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) {
      return line.substr(std::min(line.find_first_not_of(": \t", line.find(':')), line.size()));
    }
  }
  return "unknown";
}

}  // namespace

int usable_cores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

Value describe_machine() {
  utsname names{};
  ::uname(&names);
  const double bytes =
      static_cast<double>(::sysconf(_SC_PHYS_PAGES)) * static_cast<double>(::sysconf(_SC_PAGESIZE));
  return Value::map(
      {{"host", std::string(names.nodename)},
       {"system", fmt::format("{} {} {}", names.sysname, names.release, names.machine)},
       {"processor", processor_name()},
       {"cores", std::to_string(usable_cores())},
       {"memory", fmt::format("{:.1f} GiB", bytes / (1 << 30))}});
}

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  ::gmtime_r(&now, &parts);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", &parts)};
}

}  // namespace duelfield
