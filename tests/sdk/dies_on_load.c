/* A library that crashes as it is loaded. It leaves a file behind first, if MARK names one, so that
 * a test can tell whether it was ever loaded. */
#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void on_load(void) {
  const char* mark = getenv("MARK");
  FILE* file = mark != NULL ? fopen(mark, "w") : NULL;
  if (file != NULL) {
    fclose(file);
  }
  abort();
}
