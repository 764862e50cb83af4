/* A plan that is overlooked blinds nothing, so this looks further than the plan's reader does. An
 * entry of the first release holds no text, and the evidence must then give it. */
#include "case/blinding/tg-package-plans.h"

#include "case/evidence/tg-case-layout.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "import/package/tg-evidence.h"
#include "import/table/tg-plan-reader.h"
#include "import/tg-decode.h"
#include "plan/tg-plan-text.h"
#include "plan/tg-plan.h"

/* Larger files are looked at only if their names call for it. */
#define MOST_BYTES_UNNAMED ((guint64) 256 * 1024)

static char *
dup_name (const TgPackageFile *file)
{
  const char *slash = strrchr (file->path, '/');

  return g_ascii_strdown (slash != NULL ? slash + 1 : file->path, -1);
}

static gboolean
ends_in_any (const char *name, const char *const *endings)
{
  for (; *endings != NULL; endings++)
    if (g_str_has_suffix (name, *endings))
      return TRUE;
  return FALSE;
}

/* Which leaves out an editor's backups, such as plan.ini.bak. */
static gboolean
is_named_like_text (const char *name)
{
  static const char *const endings[] = { ".ini", ".txt", ".text", ".cfg", ".conf", ".toml", NULL };

  return !g_str_has_prefix (name, "._")
         && (strchr (name, '.') == NULL || ends_in_any (name, endings));
}

static gboolean
is_named_like_plan (const char *name)
{
  return is_named_like_text (name)
         && (strstr (name, "plan") != NULL || strstr (name, "blind") != NULL
             || (g_str_has_suffix (name, ".ini") && !g_str_equal (name, "desktop.ini")));
}

/* Prose that only quotes such a line is no plan, unless its name says so too. */
static gboolean
has_blinding_line (const char *text, gboolean may_begin_with_prose)
{
  g_autofree char *lower = g_ascii_strdown (text, -1);
  g_autoptr (TgPlanText) plan = strstr (lower, "blind") != NULL ? tg_plan_text_new (text) : NULL;
  const TgIni *lines = plan != NULL ? tg_plan_text_get_lines (plan) : NULL;
  gboolean is_settings = may_begin_with_prose;

  for (guint i = 0; lines != NULL && i < lines->len; i++)
    {
      const TgIniLine *line = tg_ini_get_line (lines, i);

      is_settings |= line->kind == TG_INI_HEADING;
      if (!is_settings && line->kind != TG_INI_BLANK && line->kind != TG_INI_COMMENT)
        return FALSE;
      if (line->kind == TG_INI_SETTING
          && (g_str_equal (line->section, "blinding")
              || (g_str_equal (line->section, "items") && g_str_equal (line->key, "blinded"))))
        return TRUE;
    }
  return FALSE;
}

static char *
dup_text (const TgInput *input)
{
  g_autoptr (GBytes) text = tg_decode_table_text (input, NULL);

  if (text == NULL)
    return NULL;
  return g_bytes_get_size (text) > 0
             ? g_utf8_make_valid (g_bytes_get_data (text, NULL), (gssize) g_bytes_get_size (text))
             : g_strdup ("");
}

/* Empty if the file is no plan, and NULL if it is one and cannot be decoded. */
static char *
read_plan (const TgPackageFile *file, GBytes *bytes, const TgImportOptions *options)
{
  const TgInput input = { .path = file->path, .bytes = bytes, .options = options };
  g_autofree char *name = dup_name (file);
  g_autofree char *text = NULL;

  if (g_str_equal (name, "plan.ini.txt")
      || (tg_plan_reader.recognize (&input) && tg_reader_for_input (&input) == &tg_plan_reader))
    return dup_text (&input);
  if (is_named_like_text (name) && file->size <= MOST_BYTES_UNNAMED)
    text = dup_text (&input);
  return text != NULL && has_blinding_line (text, is_named_like_plan (name))
             ? g_steal_pointer (&text)
             : g_strdup ("");
}

static gboolean
could_be_plan (const TgPackageFile *file, const char *name)
{
  return file->kind == TG_PACKAGE_FILE && file->size > 0
         && (file->size <= MOST_BYTES_UNNAMED || is_named_like_plan (name));
}

static gboolean
describe_file (JsonObject *member, const TgPackageFile *file, const char *folder,
               const TgImportOptions *options, GError **error)
{
  static const char *const documents[] = { "plan.ini.rtf", "plan.ini.doc",   "plan.ini.docx",
                                           "plan.ini.odt", "plan.ini.pages", NULL };
  g_autofree char *name = dup_name (file);
  g_autoptr (GBytes) bytes =
      could_be_plan (file, name) ? tg_evidence_map (folder, file->sha256, file->path, NULL) : NULL;
  g_autofree char *text = bytes != NULL ? read_plan (file, bytes, options) : NULL;
  g_autoptr (TgPlan) plan = NULL;

  if (g_strv_contains (documents, name))
    return tg_fail_in_file (
        error, TG_ERROR_UNSUPPORTED, file->path, NULL,
        _ ("Save it as plain text, under the name plan.ini."),
        _ ("This plan is a word processor’s document, which would blind nothing."));
  if (text == NULL || (*text == '\0' && !is_named_like_plan (name)))
    return TRUE;
  plan = tg_plan_parse (text, file->path, error);
  json_object_set_string_member (member, "plan", text);
  return plan != NULL;
}

gboolean
tg_package_plans_describe (JsonObject *body, const GPtrArray *files, const char *folder,
                           const TgImportOptions *options, GError **error)
{
  for (guint i = 0; i < files->len; i++)
    if (!describe_file (tg_json_get_object_at (tg_json_get_array (body, "files"), i),
                        files->pdata[i], folder, options, error))
      return FALSE;
  return TRUE;
}

static char *
read_evidence (const char *case_folder, const TgPackageFile *file, const TgImportOptions *options)
{
  g_autofree char *folder = g_build_filename (case_folder, TG_EVIDENCE_FOLDER, NULL);
  g_autoptr (GBytes) bytes = tg_evidence_check (folder, file->sha256, file->path, NULL, NULL)
                                 ? tg_evidence_map (folder, file->sha256, file->path, NULL)
                                 : NULL;

  return bytes != NULL ? read_plan (file, bytes, options) : NULL;
}

void
tg_package_plans_foreach (const TgDelivery *delivery, const char *case_folder, GHashTable *sources,
                          TgPackagePlanFunc func, gpointer data)
{
  for (guint i = 0; i < delivery->files->len; i++)
    {
      const TgPackageFile *file = delivery->files->pdata[i];
      const TgSource *source = sources != NULL ? g_hash_table_lookup (sources, file->sha256) : NULL;
      const char *indexed = source != NULL ? tg_source_get_property (source, "plan") : NULL;
      const char *logged = g_hash_table_lookup (delivery->plans, file->sha256);
      g_autofree char *name = dup_name (file);
      g_autofree char *read = NULL;

      if (logged == NULL && could_be_plan (file, name)
          && (is_named_like_plan (name) || (sources != NULL && source == NULL)))
        read = read_evidence (case_folder, file, &delivery->options);
      if (logged != NULL || read != NULL)
        func (file, logged != NULL ? logged : read, data);
      else if (indexed == NULL && !delivery->is_reread && could_be_plan (file, name)
               && is_named_like_plan (name))
        func (file, NULL, data);
      if (indexed != NULL)
        func (file, indexed, data);
    }
}
