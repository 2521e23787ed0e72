#pragma once

/// Compiles a function for plain x86-64 and again for AVX2, and picks one when the library loads,
/// so that one binary is both portable and fast. Sanitizers cannot run that early.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define DUELFIELD_VECTORISED \
  __attribute__((target_clones("arch=x86-64-v3", "default"), optimize("O3", "fp-contract=fast")))
#else
#define DUELFIELD_VECTORISED
#endif
