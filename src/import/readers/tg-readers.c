/* The registry of readers. */
#include "core/tg-durable.h"
#include "import/binary/tg-sas7bdat-reader.h"
#include "import/binary/tg-xlsx-reader.h"
#include "import/binary/tg-xpt-reader.h"
#include "import/fhir/tg-fhir-readers.h"
#include "import/json/tg-dataset-json-reader.h"
#include "import/json/tg-json-reader.h"
#include "import/odm/tg-odm-reader.h"
#include "import/table/tg-csv-reader.h"
#include "import/table/tg-plan-reader.h"

/* The surest signatures come first: nearly any text could be delimited. */
static const TgReader *const readers[] = {
  &tg_xpt_reader,  &tg_sas7bdat_reader, &tg_xlsx_reader,      &tg_xls_reader,
  &tg_odm_reader,  &tg_fhir_xml_reader, &tg_fhir_json_reader, &tg_dataset_json_reader,
  &tg_json_reader, &tg_plan_reader,     &tg_csv_reader,
};

gboolean
tg_reader_read (const TgReader *self, const TgInput *input, TgSink *sink, GError **error)
{
  TgInput told = *input;

  told.sink = sink;
  return self->read (&told, sink, error);
}

const TgReader *
tg_reader_for_input (const TgInput *input)
{
  for (gsize i = 0; i < G_N_ELEMENTS (readers); i++)
    if (readers[i]->recognize (input))
      return readers[i];
  return NULL;
}

const TgReader *
tg_reader_for_id (const char *id)
{
  for (gsize i = 0; i < G_N_ELEMENTS (readers); i++)
    if (g_str_equal (readers[i]->id, id))
      return readers[i];
  return NULL;
}

const TgReader *
tg_readers_get (guint index)
{
  return index < G_N_ELEMENTS (readers) ? readers[index] : NULL;
}

char *
tg_input_dup_stem (const TgInput *self)
{
  return tg_path_dup_stem (self->path);
}
