// A df_rational is FLINT's fmpq. FLINT defines many macros, so no header includes this one.
#pragma once

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/nmod.h>
#include <flint/nmod_mat.h>

#include <duelfield/rational.hpp>

namespace duelfield::exact {

static_assert(sizeof(fmpq) == sizeof(df_rational) && sizeof(Rational) == sizeof(df_rational));

inline fmpq* raw(df_rational* number) { return reinterpret_cast<fmpq*>(number); }
inline const fmpq* raw(const df_rational* number) { return reinterpret_cast<const fmpq*>(number); }
inline fmpq* raw(Rational& number) { return raw(number.get()); }
inline const fmpq* raw(const Rational& number) { return raw(number.get()); }

}  // namespace duelfield::exact
