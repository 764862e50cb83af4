/* libFuzzer's entry points. TG_FUZZ_TARGET names the target. */
#include "fuzz/fuzz-targets.h"

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

static const FuzzTarget *chosen;

int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  for (chosen = fuzz_targets; chosen->name != NULL; chosen++)
    if (g_strcmp0 (chosen->name, g_getenv ("TG_FUZZ_TARGET")) == 0)
      return 0;
  g_error ("Set TG_FUZZ_TARGET to the name of a folder in tests/fuzz/seeds.");
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  g_autoptr (GBytes) input = g_bytes_new_static (data, size);

  chosen->run (input);
  return 0;
}
