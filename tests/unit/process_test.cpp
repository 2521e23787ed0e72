#include "system/process.hpp"

#include <gtest/gtest.h>

#include <csignal>
#include <system_error>

namespace duelfield {
namespace {

TEST(Process, SeparatesACommandsOutputFromItsLog) {
  const ProcessResult result = run_command(
      {"sh", "-c", "echo $1 $WORD; echo oops >&2; exit 7", "sh", "a'b"}, {}, {"WORD=c"});
  EXPECT_EQ(result.output, "a'b c\n");
  EXPECT_EQ(result.log, "oops\n");
  EXPECT_EQ(ending_text(result), "exited with code 7");
}

TEST(Process, RefusesAMissingProgram) {
  EXPECT_THROW(run_command({"/no/such/program"}), std::system_error);
}

TEST(Process, KeepsWhatAFunctionSentBeforeItDied) {
  const std::string long_text(1 << 20, 'x');
  const ProcessResult result = run_function([&](const auto& send) {
    send(long_text);
    return std::raise(SIGABRT);
  });
  EXPECT_EQ(result.output, long_text);
  EXPECT_EQ(result.ending, Ending::kSignalled);
  EXPECT_EQ(result.code, SIGABRT);
}

TEST(Process, LogsAnException) {
  const ProcessResult result =
      run_function([](const auto&) -> int { throw std::runtime_error("broken"); });
  EXPECT_EQ(result.code, kChildThrew);
  EXPECT_EQ(result.log, "broken\n");
}

TEST(Process, StopsAChildThatPrintsForEver) {
  const ProcessResult result = run_command({"sh", "-c", "yes >&2"}, {0.3, {}});
  EXPECT_EQ(result.ending, Ending::kTimeLimit);
  EXPECT_LT(result.log.size(), 200'000U);
}

TEST(Process, StopsAtTheMemoryLimit) {
  const std::size_t limit = own_peak_bytes() + (32 << 20);
  const ProcessResult result = run_function(
      [&](const auto&) {
        const std::string held(2 * limit, 'x');
        return ::pause() + held.back();
      },
      {60, limit});
  EXPECT_EQ(result.ending, Ending::kMemoryLimit);
}

}  // namespace
}  // namespace duelfield
