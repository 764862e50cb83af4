/* The datasets FILE-values and FILE-notes. Each row starts with the keys of its field. */
#include "import/odm/tg-odm-rows.h"

#include "core/tg-i18n.h"
#include "import/odm/tg-redcap-design.h"

#define N_KEY_COLUMNS (TG_COLUMN_ITEM - TG_COLUMN_STUDY + 1)

static const char *const value_columns[] = { "value", "transaction", "metadata_version", "unit",
                                             NULL };
static const char *const note_columns[] = { "id",     "type",   "status",      "user",
                                            "date",   "text",   "transaction", "number",
                                            "origin", "reason", NULL };

static TgDataset *
add_dataset (TgOdmImport *import, const char *suffix, const char *label, const char *const *columns)
{
  g_autofree char *stem = tg_input_dup_stem (import->input);
  g_autofree char *name = g_strconcat (stem, "-", suffix, NULL);
  TgDataset *dataset = NULL;

  dataset = tg_sink_add_dataset (import->sink, name, label, NULL);
  for (TgColumn column = TG_COLUMN_STUDY; column <= TG_COLUMN_ITEM; column++)
    tg_dataset_add_column (dataset, &(TgDatasetColumn){ .name = tg_column_get_name (column) });
  for (; *columns != NULL; columns++)
    tg_dataset_add_column (dataset, &(TgDatasetColumn){ .name = *columns });
  return dataset;
}

static void
add_row (TgOdmImport *import, TgDataset *dataset, const TgOdmPlace *place, const TgXmlNode *node,
         const char *const *rest)
{
  TgText cells[N_KEY_COLUMNS + G_N_ELEMENTS (note_columns)];

  for (guint i = 0; i < tg_dataset_get_n_columns (dataset); i++)
    cells[i] = tg_text (i < N_KEY_COLUMNS ? place->keys[TG_COLUMN_STUDY + i] : *rest++);
  if (tg_odm_import_begin_record (import, &node->location))
    tg_sink_add_row (import->sink, dataset, cells);
}

void
tg_odm_add_value_row (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node,
                      const char *value, const char *transaction)
{
  const char *const rest[] = { value, transaction, place->version, tg_odm_item_get_unit (node) };

  if (import->values == NULL)
    import->values =
        add_dataset (import, "values", _ ("Values without an audit record"), value_columns);
  add_row (import, import->values, place, node, rest);

  /* It places a record whose assignment to its group is in no log. */
  if (g_strcmp0 (place->keys[TG_COLUMN_ITEM], TG_REDCAP_GROUP_FIELD) == 0
      && place->keys[TG_COLUMN_SUBJECT] != NULL && !tg_string_is_blank (value))
    tg_sink_add_design (import->sink, &(TgDesignEntry){ .kind = TG_DESIGN_SUBJECT,
                                                        .key = place->keys[TG_COLUMN_SUBJECT],
                                                        .parent = value });
}

void
tg_odm_add_note_row (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node,
                     const TgOdmNote *note)
{
  const char *const rest[] = { note->id,     note->type,  note->status,      note->user,
                               note->date,   note->text,  note->transaction, note->number,
                               note->origin, note->reason };

  if (import->notes == NULL)
    import->notes = add_dataset (import, "notes", _ ("Notes and annotations"), note_columns);
  add_row (import, import->notes, place, node, rest);
}

char *
tg_odm_dup_flags (const TgXmlNode *annotation)
{
  GString *flags = g_string_new (NULL);

  TG_XML_FOR_EACH_CHILD (flag, annotation)
    {
      const char *type = tg_xml_node_find_text (flag, "FlagType");
      const char *value = tg_xml_node_find_text (flag, "FlagValue");

      if (value == NULL)
        continue;
      g_string_append (flags, flags->len > 0 ? "; " : "");
      if (type != NULL)
        g_string_append_printf (flags, "%s: ", type);
      g_string_append (flags, value);
    }
  return g_string_free (flags, flags->len == 0);
}

const char *
tg_odm_get_comment (const TgXmlNode *annotation)
{
  const TgXmlNode *comment = tg_xml_node_find (annotation, "Comment");
  const char *translated = tg_xml_node_find_text (comment, "TranslatedText");

  return translated != NULL ? translated : tg_xml_node_get_text (comment);
}

void
tg_odm_add_annotation_row (TgOdmImport *import, const TgOdmPlace *place,
                           const TgXmlNode *annotation, const TgXmlNode *record,
                           const char *transaction)
{
  const char *own_transaction = tg_xml_node_get (annotation, "TransactionType");
  g_autofree char *flags = tg_odm_dup_flags (annotation);
  g_autofree char *date = tg_odm_dup_trimmed (tg_xml_node_find_text (record, "DateTimeStamp"));
  TgOdmNote note = {
    .id = tg_xml_node_get (annotation, "ID"),
    .type = "Annotation",
    .status = flags,
    .user = tg_odm_find_reference (record, "UserRef", "UserOID"),
    .date = *date != '\0' ? date : NULL,
    .text = tg_odm_get_comment (annotation),
    .transaction = own_transaction != NULL ? own_transaction : transaction,
    .number = tg_xml_node_get (annotation, "SeqNum"),
    .origin = tg_xml_node_get (tg_xml_node_find (annotation, "Comment"), "SponsorOrSite"),
    .reason = tg_xml_node_find_text (record, "ReasonForChange"),
  };

  tg_odm_add_note_row (import, place, annotation, &note);
}

void
tg_odm_add_query_row (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *query)
{
  const char *key = tg_xml_node_get (query, "QueryRepeatKey");
  const char *text = tg_xml_node_get (query, "Value");
  TgOdmNote note = {
    .id = key != NULL ? key : tg_xml_node_get (query, "OID"),
    .type = "Query",
    .status = tg_xml_node_get (query, "Status"),
    .text = text != NULL ? text : tg_xml_node_get (query, "Text"),
  };

  tg_odm_add_note_row (import, place, query, &note);
}

static void
note_missing_trail (TgOdmImport *import)
{
  tg_sink_note (import->sink,
                import->values != NULL || import->notes != NULL
                    ? N_ ("This file has no audit trail. It is stored as design and datasets.")
                    : N_ ("This file has no audit trail. It is stored as design only."));
  if (g_strcmp0 (import->system, "REDCap") == 0)
    tg_sink_note (import->sink,
                  N_ ("REDCap exports its audit trail apart, from the Logging page."));
}

void
tg_odm_note_unaudited (TgOdmImport *import)
{
  guint n_rows = import->values != NULL ? tg_dataset_get_n_rows (import->values) : 0;

  if (import->n_events == 0)
    note_missing_trail (import);
  if (n_rows > 0)
    tg_sink_note (import->sink,
                  NN_ ("%s value has no audit record, so no check can see its history. It is "
                       "in the dataset %s.",
                       "%s values have no audit record, so no check can see their history. "
                       "They are in the dataset %s.",
                       n_rows),
                  TG_COUNT (n_rows), tg_dataset_get_name (import->values));
}
