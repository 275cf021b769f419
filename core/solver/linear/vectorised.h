// Marks for loops that the compiler is to vectorise.
#pragma once

/// Before a function: it is compiled twice, and the version for AVX2 is chosen at the start where the processor has it.
#if defined(__x86_64__) && defined(__ELF__) && !defined(__SANITIZE_THREAD__)
#define WEIR_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define WEIR_VECTORISED
#endif

/// Before a loop: no round reads what another writes.
#ifdef __clang__
#define WEIR_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define WEIR_INDEPENDENT _Pragma("GCC ivdep")
#endif
