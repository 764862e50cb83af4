#include "store/tg-source.h"

static void
clear_rejection (gpointer data)
{
  tg_message_free (((TgRejection *) data)->reason);
}

TgSource *
tg_source_new (const char *path, const char *sha256, guint64 size, const char *format)
{
  TgSource *self = g_atomic_rc_box_new0 (TgSource);

  self->path = g_utf8_make_valid (path, -1);
  self->sha256 = g_strdup (sha256);
  self->size = size;
  self->format = g_strdup (format);
  self->rejections = g_array_new (FALSE, FALSE, sizeof (TgRejection));
  g_array_set_clear_func (self->rejections, clear_rejection);
  self->notes = tg_messages_new ();
  self->properties = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->duplicate_ids = g_array_new (FALSE, FALSE, sizeof (TgEventId));
  return self;
}

static void
clear_source (gpointer data)
{
  TgSource *self = data;

  g_free (self->path);
  g_free (self->sha256);
  g_free (self->format);
  g_free (self->snapshot);
  g_free (self->import);
  g_array_unref (self->rejections);
  tg_messages_free (self->notes);
  g_hash_table_unref (self->properties);
  g_array_unref (self->duplicate_ids);
}

TgSource *
tg_source_ref (TgSource *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
tg_source_unref (TgSource *self)
{
  g_atomic_rc_box_release_full (self, clear_source);
}

const char *
tg_source_get_property (const TgSource *self, const char *name)
{
  return g_hash_table_lookup (self->properties, name);
}

void
tg_source_set_property (TgSource *self, const char *name, const char *value)
{
  if (value != NULL)
    g_hash_table_insert (self->properties, g_strdup (name), g_utf8_make_valid (value, -1));
  else
    g_hash_table_remove (self->properties, name);
}

void
tg_source_add_note (TgSource *self, TgMessage *note)
{
  if (tg_messages_contain (self->notes, note))
    tg_message_free (note);
  else
    tg_messages_take (self->notes, note);
}

void
tg_source_add_rejection (TgSource *self, const TgLocation *location, TgMessage *reason)
{
  const TgRejection rejection = { *location, reason };

  g_array_append_val (self->rejections, rejection);
}

gboolean
tg_source_wants_mapping (const TgSource *self)
{
  const char *state = tg_source_get_property (self, TG_PROPERTY_MAPPING);

  return state != NULL && !g_str_equal (state, TG_MAPPING_POSSIBLE);
}

gboolean
tg_source_is_own_odm (const TgSource *self)
{
  return g_strcmp0 (tg_source_get_property (self, "source-system"), "Trailglass") == 0;
}
