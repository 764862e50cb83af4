/* What was tested, and where. Libraries give their own versions, so these are the ones in use, and
 * not those that the program was built with. */
#include "core/tg-digest.h"
#include "core/tg-durable.h"
#include "core/tg-i18n.h"
#include "core/tg-system.h"
#include "selftest/tg-selftest-report.h"

#include <archive.h>
#include <json-glib/json-glib.h>
#include <libxml/parser.h>
#include <openssl/crypto.h>
#include <qrencode.h>
#include <sodium.h>
#include <sqlite3.h>
#include <xxhash.h>
#include <zstd.h>

/* 20914 is 2.9.14. */
static char *
spell_version (guint number)
{
  return g_strdup_printf ("%u.%u.%u", number / 10000, number / 100 % 100, number % 100);
}

static char *
list_libraries (const char *toolkit)
{
  g_autofree char *xml = spell_version ((guint) g_ascii_strtoull (xmlParserVersion, NULL, 10));
  g_autofree char *xxhash = spell_version (XXH_versionNumber ());
  g_autofree char *common = g_strdup_printf (
      "Cairo %s, GLib %u.%u.%u, %s, libqrencode %s, libsodium %s, libxml2 %s, "
      "OpenSSL %s, Pango %s, SQLite %s, xxHash %s, Zstandard %s",
      cairo_version_string (), glib_major_version, glib_minor_version, glib_micro_version,
      archive_version_string (), QRcode_APIVersionString (), sodium_version_string (), xml,
      OpenSSL_version (OPENSSL_VERSION_STRING), pango_version_string (), sqlite3_libversion (),
      xxhash, ZSTD_versionString ());
  g_autofree char *all = g_strjoin (", ", common, toolkit, NULL);

  return g_strdup_printf (
      _ ("%s. Built with JSON-GLib %s. ReadStat and uchardet do not give their versions."), all,
      JSON_VERSION_S);
}

static char *
describe_computer (void)
{
  g_autofree char *name = g_get_os_info (G_OS_INFO_KEY_PRETTY_NAME);
  g_autofree char *kernel = tg_system_describe_kernel ();

  return g_strdup_printf ("%s: %s, %s", g_get_host_name (), name != NULL ? name : "?", kernel);
}

static char *
dup_zone_rules_version (void)
{
  g_autofree char *path = tg_system_dup_zone_file ("tzdata.zi");
  g_autofree char *rules = NULL;
  const char *version;

  if (!g_file_get_contents (path, &rules, NULL, NULL) || !g_str_has_prefix (rules, "# version "))
    return g_strdup ("?");
  version = rules + strlen ("# version ");
  return g_strndup (version, strcspn (version, "\n"));
}

static char *
describe_settings (void)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *zone = g_date_time_format (now, "%Z (UTC%:z)");
  g_autofree char *rules = dup_zone_rules_version ();

  return g_strdup_printf (_ ("Locale %s, time zone %s, zone rules %s"),
                          tg_system_get_locale_name (), zone, rules);
}

void
tg_selftest_describe_system (TgDocument *document, const TgSelftestOrigin *origin)
{
  g_autofree char *path = tg_path_resolve (tg_system_get_program_file ());
  g_autoptr (GMappedFile) program = g_mapped_file_new (tg_system_get_program_file (), FALSE, NULL);
  g_autofree char *hash = program != NULL ? tg_digest_hex_of (g_mapped_file_get_contents (program),
                                                              g_mapped_file_get_length (program))
                                          : NULL;
  g_autofree char *libraries = list_libraries (origin->toolkit);
  g_autofree char *computer = describe_computer ();
  g_autofree char *settings = describe_settings ();

  tg_document_add_fact (document, _ ("Program"), "Trailglass " TG_VERSION);
  tg_document_add_fact (document, _ ("Program file"), path);
  tg_document_add_fact (document, _ ("Its SHA-256"), hash);
  tg_document_add_fact (document, _ ("Libraries"), libraries);
  tg_document_add_fact (document, _ ("Computer"), computer);
  tg_document_add_fact (document, _ ("Settings"), settings);
}
