#include "game/pair_pool.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <duelfield/detail/marshal.hpp>

namespace duelfield {
namespace {

Value through(PairPool& pool, const Value& value) {
  return pool.copy(*detail::ValueView(value).get());
}

TEST(PairPool, SharesEqualPairsAndKeepsTheirCopiesIndependent) {
  PairPool pool;
  const Value plan = Value::list({Value::list({1, 2}), Value::list({2, 1}), Value::list({1, 2})});
  const Value copied = through(pool, plan);
  EXPECT_EQ(copied, plan);
  EXPECT_EQ(&copied[0].items(), &through(pool, plan)[2].items());
  Value changed = copied[0];
  changed.push_back(3);
  EXPECT_EQ(through(pool, plan), plan);
}

TEST(PairPool, KeepsWhatTellsPairsApart) {
  PairPool pool;
  Value spelt = 0;
  spelt.set_spelling("000");
  const auto first_of = [&](const Value& first) {
    return through(pool, Value::list({Value::list({first, 1})}))[0][0];
  };
  EXPECT_EQ(first_of(0).text(), "0");
  EXPECT_EQ(first_of(spelt).text(), "000");
  EXPECT_TRUE(first_of(false).is_boolean());
  EXPECT_TRUE(std::signbit(first_of(-0.0).number()));
  const Value nested = Value::map({{"a", Value::list({Value::list(), Value::list({1, "b"})})}});
  EXPECT_EQ(through(pool, nested), nested);
}

}  // namespace
}  // namespace duelfield
