/* GSettings aborts on a schema or key that it lacks, so the program carries its own schema. An
 * installed one is preferred while it fits, since it may have an administrator's defaults. */
#include "app/models/tg-settings.h"

#include "config.h"
#include "report/kinds/tg-report.h"

#include <glib/gstdio.h>

void
tg_settings_choose_storage (void)
{
  g_autofree char *bus = g_build_filename (g_get_user_runtime_dir (), "bus", NULL);

  /* Without a session bus, as over a remote shell, dconf would lose every change. */
  if (g_getenv ("DBUS_SESSION_BUS_ADDRESS") == NULL && !g_file_test (bus, G_FILE_TEST_EXISTS))
    g_setenv ("GSETTINGS_BACKEND", "keyfile", FALSE);
}

static GSettingsSchema *
find_schema (GSettingsSchemaSource *source)
{
  return source != NULL ? g_settings_schema_source_lookup (source, TG_APP_ID, TRUE) : NULL;
}

/* GSettings reads schemas only from a folder. It maps the file, which can then go at once. */
static GSettingsSchema *
unpack_schema (const char *parent)
{
  g_autoptr (GBytes) bytes = g_resources_lookup_data (
      "/org/trailglass/Trailglass/settings/gschemas.compiled", G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  g_autofree char *folder = g_build_filename (parent, "trailglass-schema-XXXXXX", NULL);
  g_autofree char *path = NULL;
  g_autoptr (GSettingsSchemaSource) source = NULL;

  if (g_mkdtemp (folder) == NULL)
    return NULL;
  path = g_build_filename (folder, "gschemas.compiled", NULL);
  if (g_file_set_contents_full (path, g_bytes_get_data (bytes, NULL),
                                (gssize) g_bytes_get_size (bytes), G_FILE_SET_CONTENTS_NONE, 0600,
                                NULL))
    source = g_settings_schema_source_new_from_directory (folder, NULL, TRUE, NULL);
  g_remove (path);
  g_rmdir (folder);
  return find_schema (source);
}

static gboolean
has_keys_of (GSettingsSchema *installed, GSettingsSchema *own)
{
  g_auto (GStrv) keys = g_settings_schema_list_keys (own);

  for (char **key = keys; *key != NULL; key++)
    if (!g_settings_schema_has_key (installed, *key))
      return FALSE;
  return TRUE;
}

static GSettings *
new_settings (void)
{
  g_autoptr (GSettingsSchema) installed = find_schema (g_settings_schema_source_get_default ());
  g_autoptr (GSettingsSchema) own = unpack_schema (g_get_tmp_dir ());

  if (own == NULL)
    own = unpack_schema (g_get_user_runtime_dir ());
  if (installed != NULL && (own == NULL || has_keys_of (installed, own)))
    return g_settings_new_full (installed, NULL, NULL);
  return own != NULL ? g_settings_new_full (own, NULL, NULL) : NULL;
}

GSettings *
tg_settings_get (void)
{
  static GSettings *settings;
  static gboolean was_sought;

  if (!was_sought)
    settings = new_settings ();
  was_sought = TRUE;
  return settings;
}

char *
tg_settings_describe_storage (void)
{
  g_autoptr (GObject) backend = NULL;

  if (tg_settings_get () != NULL)
    g_object_get (tg_settings_get (), "backend", &backend, NULL);
  return g_strdup (backend != NULL ? G_OBJECT_TYPE_NAME (backend) : "none");
}

void
tg_settings_watch (const char *key, GCallback changed, gpointer owner)
{
  g_autofree char *signal = g_strconcat ("changed::", key, NULL);

  if (tg_settings_get () != NULL)
    g_signal_connect_object (tg_settings_get (), signal, changed, owner, G_CONNECT_SWAPPED);
}

static gboolean
is_set_to (const char *key, const char *nick)
{
  g_autofree char *value =
      tg_settings_get () != NULL ? g_settings_get_string (tg_settings_get (), key) : NULL;

  return g_strcmp0 (value, nick) == 0;
}

static void
apply_style (AdwStyleManager *manager)
{
  adw_style_manager_set_color_scheme (manager,
                                      is_set_to ("style", "light")  ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                      : is_set_to ("style", "dark") ? ADW_COLOR_SCHEME_FORCE_DARK
                                                                    : ADW_COLOR_SCHEME_DEFAULT);
}

void
tg_settings_follow_style (void)
{
  tg_settings_watch ("style", G_CALLBACK (apply_style), adw_style_manager_get_default ());
  apply_style (adw_style_manager_get_default ());
}

/* A size outside the schema's range is refused, and the last one stays. */
static void
note_size (GtkWindow *window, GSettings *settings)
{
  g_autoptr (GSettingsSchema) schema = NULL;
  const char *const keys[] = { "window-width", "window-height" };
  int size[2];

  g_object_get (settings, "settings-schema", &schema, NULL);
  gtk_window_get_default_size (window, &size[0], &size[1]);
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      g_autoptr (GSettingsSchemaKey) key = g_settings_schema_get_key (schema, keys[i]);
      g_autoptr (GVariant) value = g_variant_ref_sink (g_variant_new_int32 (size[i]));

      if (g_settings_schema_key_range_check (key, value))
        g_settings_set_value (settings, keys[i], value);
    }
  g_settings_set_boolean (settings, "window-maximized", gtk_window_is_maximized (window));
}

void
tg_settings_remember_size (GtkWindow *window)
{
  GSettings *settings = tg_settings_get ();

  if (settings == NULL)
    return;
  gtk_window_set_default_size (window, g_settings_get_int (settings, "window-width"),
                               g_settings_get_int (settings, "window-height"));
  if (g_settings_get_boolean (settings, "window-maximized"))
    gtk_window_maximize (window);
  g_signal_connect (window, "unmap", G_CALLBACK (note_size), settings);
}

gboolean
tg_settings_prefers_site_time (void)
{
  return is_set_to ("times", "site");
}

gboolean
tg_settings_offers_set_up (void)
{
  return tg_settings_get () == NULL || g_settings_get_boolean (tg_settings_get (), "offer-set-up");
}

gboolean
tg_settings_remembers_recent (void)
{
  return tg_settings_get () == NULL
         || g_settings_get_boolean (tg_settings_get (), "remember-recent");
}

TgPaper
tg_settings_get_paper (void)
{
  return is_set_to ("paper", "a4")       ? TG_PAPER_A4
         : is_set_to ("paper", "letter") ? TG_PAPER_LETTER
                                         : tg_paper_get_default ();
}

TgKinds
tg_settings_get_hidden_kinds (TgKinds fallback)
{
  g_auto (GStrv) names = NULL;
  TgKinds kinds = 0;

  if (tg_settings_get () == NULL)
    return fallback;
  names = g_settings_get_strv (tg_settings_get (), "hidden-kinds");
  for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
    if (g_strv_contains ((const char *const *) names, tg_kind_get_name (kind)))
      kinds |= TG_KINDS_OF (kind);
  return kinds;
}

void
tg_settings_set_hidden_kinds (TgKinds kinds)
{
  const char *names[TG_N_KINDS + 1] = { NULL };
  guint count = 0;

  for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
    if ((kinds & TG_KINDS_OF (kind)) != 0)
      names[count++] = tg_kind_get_name (kind);
  if (tg_settings_get () != NULL)
    g_settings_set_strv (tg_settings_get (), "hidden-kinds", names);
}
