#include <gtest/gtest.h>

#include <filesystem>

#include "formats/text.hpp"
#include "targets.hpp"

namespace duelfield {
namespace {

/// An input whose name starts with "bad" must be refused, and every other accepted.
TEST(FuzzCorpus, EachInputIsAcceptedOrRefusedAsItsNameSays) {
  std::size_t count = 0;
  for (const auto& folder : std::filesystem::directory_iterator(DUELFIELD_FUZZ_CORPUS)) {
    const FuzzTarget target = fuzz_target(folder.path().filename());
    for (const auto& input : std::filesystem::directory_iterator(folder)) {
      SCOPED_TRACE(input.path().string());
      EXPECT_NE(target(read_bytes(input)), input.path().filename().string().starts_with("bad"));
      ++count;
    }
  }
  EXPECT_GT(count, 0U);
}

}  // namespace
}  // namespace duelfield
