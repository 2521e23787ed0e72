#pragma once

#include <gtest/gtest.h>

#include <duelfield/error.hpp>
#include <functional>
#include <string>

namespace duelfield {

inline testing::AssertionResult refuses(const std::function<void()>& call,
                                        const std::string& words) {
  try {
    call();
  } catch (const InputError& error) {
    const bool matches = std::string(error.what()).find(words) != std::string::npos;
    return testing::AssertionResult(matches) << "the message is: " << error.what();
  }
  return testing::AssertionFailure() << "it was accepted";
}

}  // namespace duelfield

/// Expects `call` to throw an InputError whose message holds `words`.
#define EXPECT_REFUSED(call, words) EXPECT_TRUE(::duelfield::refuses([&] { call; }, words))
