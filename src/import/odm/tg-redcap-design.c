/* REDCap has no item groups, so each form is given one of its own name. */
#include "import/odm/tg-redcap-design.h"

#include "import/odm/tg-odm-label.h"

#define MOST_SHORT_NAME_BYTES 18

/* Statuses come after any form's fields. */
#define STATUS_ORDER G_MAXINT

void
tg_redcap_design_add (const TgRedcapDesign *self, TgDesignEntry entry)
{
  g_autofree char *label = tg_odm_dup_label (entry.label);

  entry.label = label;
  entry.study = self->scope.study;
  entry.version = self->scope.version;
  if (entry.key != NULL && *entry.key != '\0')
    tg_sink_add_design (self->sink, &entry);
}

/* Its definition, and its place in the form. */
static void
add_item (const TgRedcapDesign *self, TgDesignEntry item)
{
  TgDesignEntry definition = item;

  definition.parent = NULL;
  definition.order = 0;
  definition.mandatory = definition.derived = FALSE;
  tg_redcap_design_add (self, definition);
  tg_redcap_design_add (self, item);
}

/* Each choice is the key and label of a code, or for a checkbox an item of its own. */
static void
add_choices (const TgRedcapDesign *self, const TgDesignEntry *item, const char *choices)
{
  g_auto (GStrv) entries = g_strsplit_set (choices != NULL ? choices : "", "|\n", -1);

  for (GStrv entry = entries; *entry != NULL; entry++)
    {
      g_auto (GStrv) parts = g_strsplit (*entry, ",", 2);
      g_autofree char *key = NULL;
      g_autofree char *label = NULL;
      TgDesignEntry box = *item;

      if (g_strv_length (parts) < 2)
        continue;
      if (item->code_list != NULL)
        {
          tg_redcap_design_add (self, (TgDesignEntry){ .kind = TG_DESIGN_CODE,
                                                       .key = g_strstrip (parts[0]),
                                                       .label = parts[1],
                                                       .parent = item->code_list });
          continue;
        }
      box.key = key = g_strdup_printf ("%s(%s)", item->key, g_strstrip (parts[0]));
      box.label = label = g_strdup_printf ("%s (%s)", item->label != NULL ? item->label : item->key,
                                           g_strstrip (parts[1]));
      add_item (self, box);
    }
}

void
tg_redcap_design_add_form (TgRedcapDesign *self, const char *form, const char *label)
{
  g_autofree char *key = g_strconcat (form, TG_REDCAP_STATUS_SUFFIX, NULL);
  g_autofree char *list = g_strconcat (key, ".choices", NULL);
  const TgDesignEntry status = { .kind = TG_DESIGN_ITEM,
                                 .key = key,
                                 .label = "Complete?",
                                 .name = key,
                                 .parent = form,
                                 .data_type = TG_REDCAP_FORM_STATUS,
                                 .code_list = list,
                                 .order = STATUS_ORDER,
                                 .derived = TRUE };

  tg_redcap_design_add (
      self, (TgDesignEntry){ .kind = TG_DESIGN_FORM, .key = form, .label = label, .name = form });
  tg_redcap_design_add (self,
                        (TgDesignEntry){ .kind = TG_DESIGN_GROUP, .key = form, .name = form });
  tg_redcap_design_add (self, (TgDesignEntry){ .kind = TG_DESIGN_GROUP,
                                               .key = form,
                                               .name = form,
                                               .parent = form,
                                               .order = 1,
                                               .mandatory = TRUE });
  add_item (self, status);
  add_choices (self, &status, "0, Incomplete | 1, Unverified | 2, Complete");
}

static gboolean
is_type (const TgRedcapField *field, const char *type)
{
  return g_strcmp0 (field->type, type) == 0;
}

static gboolean
has_tag (const TgRedcapField *field, const char *tag)
{
  return field->annotation != NULL && strstr (field->annotation, tag) != NULL;
}

/* The same cell holds a calculation, a query or a slider's ends for other types. */
static const char *
get_codes (const TgRedcapField *field)
{
  if (is_type (field, "yesno"))
    return "1, Yes | 0, No";
  if (is_type (field, "truefalse"))
    return "1, True | 0, False";
  return is_type (field, "radio") || is_type (field, "dropdown") || is_type (field, "select")
             ? field->choices
             : NULL;
}

static const char *
get_data_type (const TgRedcapField *field)
{
  static const char *const types[][2] = {
    { "datetime", "datetime" }, { "date", "date" },    { "time", "time" },
    { "int", "integer" },       { "number", "float" }, { "float", "float" },
  };

  for (gsize i = 0; field->validation != NULL && i < G_N_ELEMENTS (types); i++)
    if (is_type (field, "text") && g_str_has_prefix (field->validation, types[i][0]))
      return types[i][1];
  if (is_type (field, TG_REDCAP_CHECKBOX) || is_type (field, TG_REDCAP_FILE)
      || is_type (field, TG_REDCAP_RECORD_NAME))
    return field->type;
  return is_type (field, "calc") ? "float" : "text";
}

gboolean
tg_redcap_exports_otherwise (const TgDesignEntry *item)
{
  static const char *const types[] = { TG_REDCAP_FORM_STATUS, TG_REDCAP_RECORD_NAME,
                                       TG_REDCAP_CHECKBOX, TG_REDCAP_FILE, NULL };

  return item->data_type != NULL && g_strv_contains (types, item->data_type);
}

/* REDCap requires a field only while it is shown, and of checkboxes any one. The record's name is
 * logged once, whichever form is saved first. */
static gboolean
is_always_required (const TgRedcapDesign *self, const TgRedcapField *field)
{
  return field->is_required && self->n_fields > 1 && !is_type (field, TG_REDCAP_CHECKBOX)
         && tg_text_trim (tg_text (field->branching)).length == 0 && !has_tag (field, "@HIDDEN");
}

void
tg_redcap_design_add_field (TgRedcapDesign *self, const char *form, const TgRedcapField *field)
{
  const char *codes = get_codes (field);
  g_autofree char *list = codes != NULL ? g_strconcat (field->name, ".choices", NULL) : NULL;
  TgDesignEntry item = { .kind = TG_DESIGN_ITEM,
                         .key = field->name,
                         .label = field->label,
                         .name = field->name,
                         .parent = form,
                         .data_type = get_data_type (field),
                         .code_list = list,
                         .derived = is_type (field, "calc") || has_tag (field, "@CALCTEXT")
                                    || has_tag (field, "@CALCDATE") };

  item.order = ++self->n_fields;
  item.mandatory = is_always_required (self, field);
  if (is_type (field, "descriptive"))
    return;
  add_item (self, item);
  add_choices (self, &item, is_type (field, TG_REDCAP_CHECKBOX) ? field->choices : codes);
}

static char *
dup_name (TgText label, gsize most_bytes)
{
  GString *name = g_string_new (NULL);

  for (gsize i = 0; i < label.length && name->len < most_bytes; i++)
    if (g_ascii_isalnum (label.data[i]))
      g_string_append_c (name, g_ascii_tolower (label.data[i]));
    else if ((label.data[i] == ' ' || label.data[i] == '_') && name->len > 0
             && name->str[name->len - 1] != '_')
      g_string_append_c (name, '_');
  if (name->len > 0 && name->str[name->len - 1] == '_')
    g_string_truncate (name, name->len - 1);
  return g_string_free (name, FALSE);
}

char *
tg_redcap_dup_short_name (TgText label)
{
  return dup_name (label, MOST_SHORT_NAME_BYTES);
}

char *
tg_redcap_dup_form_name (TgText label)
{
  while (label.length > 0 && !g_ascii_isalpha (*label.data))
    label = (TgText){ label.data + 1, label.length - 1 };
  return dup_name (label, G_MAXSIZE);
}
