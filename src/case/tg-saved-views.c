/* Each change reads the file afresh and edits its JSON, so that other readers' items, another
 * window's changes and members that this version does not know are all kept. */
#include "case/tg-saved-views.h"

#include "case/entries/tg-filter-json.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-query.h"

#define FORMAT 1

static GMutex change_mutex;

TgSavedView *
tg_saved_view_new (const char *name, const char *page, const char *tab, const TgFilter *filter,
                   gboolean site_time)
{
  const TgSavedView view = { g_strdup (name), g_strdup (page), g_strdup (tab),
                             tg_filter_copy (filter), site_time };

  return g_memdup2 (&view, sizeof view);
}

void
tg_saved_view_free (TgSavedView *self)
{
  g_free (self->name);
  g_free (self->page);
  g_free (self->tab);
  tg_filter_free (self->filter);
  g_free (self);
}

void
tg_saved_views_free (TgSavedViews *self)
{
  g_ptr_array_unref (self->views);
  g_array_unref (self->bookmarked);
  g_free (self);
}

static char *
dup_path (const TgCase *self)
{
  return g_build_filename (tg_case_get_folder (self), TG_SAVED_VIEWS_FILE, NULL);
}

/* NULL unless all that matters is understood. */
static TgSavedView *
read_view (JsonObject *item)
{
  const char *name = tg_json_get_string (item, "name");
  const char *page = tg_json_get_string (item, "page");
  g_autoptr (TgFilter) filter = tg_filter_from_json (tg_json_get_object (item, "filter"));

  if (name == NULL || page == NULL || filter == NULL)
    return NULL;
  return tg_saved_view_new (name, page, tg_json_get_string (item, "tab"), filter,
                            g_strcmp0 (tg_json_get_string (item, "times"), "site") == 0);
}

static gboolean
is_sound (JsonObject *root)
{
  JsonArray *views = tg_json_get_array (root, "views");
  JsonArray *bookmarks = tg_json_get_array (root, "bookmarks");

  if (tg_json_get_int (root, "trailglass_views", 0) != FORMAT || views == NULL || bookmarks == NULL)
    return FALSE;
  for (guint i = 0; i < json_array_get_length (views); i++)
    {
      g_autoptr (TgSavedView) view = read_view (tg_json_get_object_at (views, i));

      if (view == NULL)
        return FALSE;
    }
  for (guint i = 0; i < json_array_get_length (bookmarks); i++)
    if (tg_json_get_string (tg_json_get_object_at (bookmarks, i), "event") == NULL)
      return FALSE;
  return TRUE;
}

/* What was parsed is immutable, so the root and its two lists are copied. */
static JsonObject *
copy_root (JsonObject *parsed)
{
  g_autoptr (GList) names = parsed != NULL ? json_object_get_members (parsed) : NULL;
  JsonObject *root = json_object_new ();

  json_object_set_int_member (root, "trailglass_views", FORMAT);
  for (const GList *name = names; name != NULL; name = name->next)
    json_object_set_member (root, name->data, json_object_dup_member (parsed, name->data));
  for (const char *const *list = (const char *const[]){ "views", "bookmarks", NULL }; *list != NULL;
       list++)
    {
      JsonArray *items = tg_json_get_array (parsed, *list);
      JsonArray *copy = json_array_new ();

      for (guint i = 0; items != NULL && i < json_array_get_length (items); i++)
        json_array_add_element (copy, json_array_dup_element (items, i));
      json_object_set_array_member (root, *list, copy);
    }
  return root;
}

static JsonObject *
load (const TgCase *self, GError **error)
{
  g_autofree char *path = dup_path (self);
  g_autofree char *text = NULL;
  g_autoptr (GError) fault = NULL;
  g_autoptr (JsonNode) node = NULL;
  JsonObject *parsed;
  gsize length = 0;

  if (!g_file_get_contents (path, &text, &length, &fault))
    {
      if (g_error_matches (fault, G_FILE_ERROR, G_FILE_ERROR_NOENT))
        return copy_root (NULL);
      g_propagate_error (error, g_steal_pointer (&fault));
      return NULL;
    }
  node = tg_json_parse_object (text, length);
  parsed = node != NULL ? json_node_get_object (node) : NULL;
  if (is_sound (parsed))
    return copy_root (parsed);
  if (tg_json_get_int (parsed, "trailglass_views", 0) > FORMAT)
    tg_fail_in_file (error, TG_ERROR_NEWER, path, NULL, _ ("Update Trailglass."), "%s",
                     _ ("A later version saved these views and bookmarks."));
  else
    tg_fail_in_file (error, TG_ERROR_DAMAGED, path, NULL,
                     _ ("Restore the file from a backup, or move it away to start afresh."), "%s",
                     _ ("The saved views and bookmarks cannot be read."));
  return NULL;
}

static gboolean
store (const TgCase *self, JsonObject *root, GError **error)
{
  g_autofree char *path = dup_path (self);
  g_autofree char *text = tg_json_to_line (root);
  g_autoptr (GError) fault = NULL;

  return g_file_set_contents_full (path, text, -1,
                                   G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                   0600, &fault)
         || tg_fail (error, TG_ERROR_STORAGE,
                     _ ("Views and bookmarks are kept in the case, which must be writable. %s"),
                     fault->message);
}

static gboolean
belongs_to (JsonObject *item, const TgViewer *viewer)
{
  return viewer->refusal == NULL
         && (!json_object_has_member (item, "reader")
             || (viewer->id != NULL
                 && g_strcmp0 (tg_json_get_string (item, "reader"), viewer->id) == 0));
}

/* The first release's blinded readers saved views without naming the treatment, and keep them. */
static gboolean
is_subset (const char *const *some, const char *const *all)
{
  for (; *some != NULL; some++)
    if (!g_strv_contains (all, *some) && !g_str_equal (*some, TG_BLINDED_TREATMENT))
      return FALSE;
  return TRUE;
}

/* A view's name and filter may quote whatever its author saw, so it is withheld once less may be
 * seen, as when a later plan blinds an item. */
static gboolean
may_see_view (JsonObject *item, const TgViewer *viewer)
{
  g_autofree const char **blinded = tg_json_dup_strings (item, "blinded");
  g_autofree const char **sites = tg_json_dup_strings (item, "sites");

  return belongs_to (item, viewer)
         && (viewer->blinded == NULL
             || (blinded != NULL && is_subset ((const char *const *) viewer->blinded, blinded)))
         && (viewer->sites == NULL
             || (sites != NULL && is_subset (sites, (const char *const *) viewer->sites)));
}

/* Empty for an undated event. */
static char *
dup_time (const TgTrail *trail, TgRow row)
{
  const TgTime time = tg_trail_get_events (trail)->times[row];

  return time != TG_TIME_NONE ? tg_time_to_string (time) : g_strdup ("");
}

/* A blinded event's stand-in id comes from its place in its field's history, and so can pass to
 * another event when a delivery brings an earlier one. The time tells them apart. */
static gboolean
is_same_event (JsonObject *bookmark, const TgTrail *trail, TgRow row)
{
  g_autofree char *id = tg_trail_dup_cell (trail, row, TG_COLUMN_ID);
  g_autofree char *time = dup_time (trail, row);

  return g_str_equal (tg_json_get_string (bookmark, "event"), id)
         && (!g_str_has_prefix (id, TG_EVENT_ID_PREFIX "00000000")
             || g_strcmp0 (tg_json_get_string (bookmark, "time"), time) == 0);
}

static void
find_bookmarked (TgSavedViews *saved, JsonArray *bookmarks, const TgSnapshot *shown)
{
  g_autoptr (GPtrArray) own = g_ptr_array_new ();
  g_autoptr (GPtrArray) ids = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_autoptr (GArray) rows = NULL;

  for (guint i = 0; i < json_array_get_length (bookmarks); i++)
    if (belongs_to (tg_json_get_object_at (bookmarks, i), tg_snapshot_get_viewer (shown)))
      {
        g_ptr_array_add (own, tg_json_get_object_at (bookmarks, i));
        g_ptr_array_add (ids, (gpointer) tg_json_get_string (own->pdata[own->len - 1], "event"));
      }
  if (own->len == 0)
    return;
  rows = tg_trail_find_events (tg_snapshot_get_trail (shown), (const char *const *) ids->pdata);
  for (guint i = 0; i < rows->len; i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);
      guint at = saved->bookmarked->len;

      if (row == TG_ROW_NONE || !is_same_event (own->pdata[i], tg_snapshot_get_trail (shown), row))
        {
          saved->n_absent++;
          continue;
        }
      while (at > 0 && g_array_index (saved->bookmarked, TgRow, at - 1) > row)
        at--;
      if (at == 0 || g_array_index (saved->bookmarked, TgRow, at - 1) != row)
        g_array_insert_val (saved->bookmarked, at, row);
    }
}

TgSavedViews *
tg_case_read_saved_views (const TgCase *self, const TgSnapshot *shown, GError **error)
{
  g_autoptr (JsonObject) root = load (self, error);
  JsonArray *views = tg_json_get_array (root, "views");
  TgSavedViews *saved;

  if (root == NULL)
    return NULL;
  saved = g_new0 (TgSavedViews, 1);
  saved->views = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_saved_view_free);
  saved->bookmarked = g_array_new (FALSE, FALSE, sizeof (TgRow));
  for (guint i = 0; i < json_array_get_length (views); i++)
    if (may_see_view (tg_json_get_object_at (views, i), tg_snapshot_get_viewer (shown)))
      g_ptr_array_add (saved->views, read_view (tg_json_get_object_at (views, i)));
  find_bookmarked (saved, tg_json_get_array (root, "bookmarks"), shown);
  return saved;
}

static JsonObject *
add_item (JsonArray *list, const TgViewer *viewer)
{
  JsonObject *item = json_object_new ();

  tg_json_set_string (item, "reader", viewer->id);
  json_array_add_object_element (list, item);
  return item;
}

static void
add_view (JsonArray *views, const TgViewer *viewer, const TgSavedView *view)
{
  JsonObject *item = add_item (views, viewer);

  json_object_set_string_member (item, "name", view->name);
  json_object_set_string_member (item, "page", view->page);
  tg_json_set_string (item, "tab", view->tab);
  json_object_set_string_member (item, "times", view->site_time ? "site" : "utc");
  json_object_set_object_member (item, "filter", tg_filter_to_json (view->filter));
  tg_json_set_strings (item, "blinded", viewer->blinded);
  tg_json_set_strings (item, "sites", viewer->sites);
}

/* @replacement may be NULL. */
static gboolean
replace_view (const TgCase *self, const TgViewer *viewer, const char *name,
              const TgSavedView *replacement, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&change_mutex);
  g_autoptr (JsonObject) root = load (self, error);
  JsonArray *views = tg_json_get_array (root, "views");

  if (root == NULL)
    return FALSE;
  for (guint i = json_array_get_length (views); i-- > 0;)
    if (may_see_view (tg_json_get_object_at (views, i), viewer)
        && g_str_equal (tg_json_get_string (tg_json_get_object_at (views, i), "name"), name))
      json_array_remove_element (views, i);
  if (replacement != NULL)
    add_view (views, viewer, replacement);
  return store (self, root, error);
}

gboolean
tg_case_save_view (const TgCase *self, const TgSnapshot *shown, const TgSavedView *view,
                   GError **error)
{
  return replace_view (self, tg_snapshot_get_viewer (shown), view->name, view, error);
}

gboolean
tg_case_delete_view (const TgCase *self, const TgSnapshot *shown, const char *name, GError **error)
{
  return replace_view (self, tg_snapshot_get_viewer (shown), name, NULL, error);
}

gboolean
tg_case_toggle_bookmark (const TgCase *self, const TgSnapshot *shown, TgRow row, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&change_mutex);
  g_autoptr (JsonObject) root = load (self, error);
  JsonArray *bookmarks = tg_json_get_array (root, "bookmarks");
  gboolean was_set = FALSE;

  if (root == NULL)
    return FALSE;
  for (guint i = json_array_get_length (bookmarks); i-- > 0;)
    if (belongs_to (tg_json_get_object_at (bookmarks, i), tg_snapshot_get_viewer (shown))
        && is_same_event (tg_json_get_object_at (bookmarks, i), tg_snapshot_get_trail (shown), row))
      {
        json_array_remove_element (bookmarks, i);
        was_set = TRUE;
      }
  if (!was_set)
    {
      JsonObject *item = add_item (bookmarks, tg_snapshot_get_viewer (shown));
      g_autofree char *id = tg_trail_dup_cell (tg_snapshot_get_trail (shown), row, TG_COLUMN_ID);
      g_autofree char *time = dup_time (tg_snapshot_get_trail (shown), row);

      json_object_set_string_member (item, "event", id);
      json_object_set_string_member (item, "time", time);
    }
  return store (self, root, error);
}
