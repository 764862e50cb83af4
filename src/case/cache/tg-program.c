#include "case/cache/tg-program.h"

#include "core/tg-digest.h"
#include "core/tg-durable.h"
#include "core/tg-system.h"

/* From scripts/digest-sources. */
extern const char tg_source_digest[];

/* Either file changes with each edition of the zones' database, and a system has one of them. */
static char *
make_id (void)
{
  static const char *const editions[] = { "tzdata.zi", "+VERSION" };
  g_autoptr (TgDigest) digest = tg_digest_new ();

  tg_digest_add_string (digest, tg_source_digest);
  for (gsize i = 0; i < G_N_ELEMENTS (editions); i++)
    {
      g_autofree char *path = tg_system_dup_zone_file (editions[i]);
      gsize length;
      g_autofree char *text = tg_durable_read (path, &length);

      tg_digest_add_string (digest, text);
    }
  return tg_digest_finish_hex (digest);
}

const char *
tg_program_get_id (void)
{
  static char *id;

  if (g_once_init_enter (&id))
    g_once_init_leave (&id, make_id ());
  return id;
}
