/* No release is detected: each fact is sought under its names in R5, R4 and STU3 in turn. */
#include "import/fhir/tg-fhir-event.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/fhir/tg-fhir-agent.h"
#include "import/fhir/tg-fhir-text.h"
#include "import/tg-event-time.h"

#define PATIENT_ROLE_CODE "1"

/* Most specific first. */
static const char *const action_elements[] = { "subtype", "code", "type", "category" };

static gboolean
is_patient (const TgFhirTarget *target)
{
  return g_strcmp0 (target->type, "Patient") == 0;
}

static void
add_patient (TgFhirImport *import, const char **subject, const char *patient)
{
  if (*subject == NULL)
    *subject = patient;
  else if (patient != NULL && !g_str_equal (*subject, patient))
    tg_sink_note (
        import->sink,
        N_ ("Some events concern several patients. Each has the first as its subject, and "
            "the others in its details."));
}

static TgFhirTarget
resolve (TgFhirImport *import, const TgFhirEntry *entry, const TgFhirElement *parent,
         const char *name)
{
  return tg_fhir_references_resolve (import->references, entry,
                                     tg_fhir_element_find (parent, name));
}

static TgFhirTarget
resolve_entity (TgFhirImport *import, const TgFhirEntry *entry, const TgFhirElement *entity)
{
  const TgFhirTarget what = resolve (
      import, entry, entity, tg_fhir_element_find (entity, "what") != NULL ? "what" : "reference");

  return what.key != NULL || what.type != NULL
             ? what
             : tg_fhir_references_identify (import->references,
                                            tg_fhir_element_find (entity, "identifier"), NULL);
}

/* The resource acted on stands for the form. A patient does so only where nothing else is named. */
static void
read_entities (TgFhirImport *import, const TgFhirEntry *entry, TgText *text)
{
  const char *subject = resolve (import, entry, entry->resource, "patient").key;
  TgFhirTarget target = { 0 };

  TG_FHIR_FOR_EACH (entity, entry->resource, "entity")
    {
      const TgFhirTarget what = resolve_entity (import, entry, entity);

      if (is_patient (&what)
          || tg_fhir_element_has_code (tg_fhir_element_find (entity, "role"), PATIENT_ROLE_CODE))
        add_patient (import, &subject, what.key);
      if (what.type != NULL && what.id != NULL
          && (target.type == NULL || (is_patient (&target) && !is_patient (&what))))
        target = what;
    }
  text[TG_COLUMN_SUBJECT] = tg_text (subject != NULL ? subject : target.patient);
  text[TG_COLUMN_FORM] = tg_text (target.type);
  text[TG_COLUMN_FORM_REPEAT] = tg_text (target.id);
}

static const char *
find_system (TgFhirImport *import, const TgFhirEntry *entry)
{
  const TgFhirElement *source = tg_fhir_element_find (entry->resource, "source");
  const char *written = tg_fhir_element_get (
      source, "observer.identifier.value|observer.reference|observer.display|identifier.value");
  TgFhirTarget observer;

  if (written == NULL || written != tg_fhir_element_get (source, "observer.reference")
      || (written[0] != '#' && !g_str_has_prefix (written, "urn:")))
    return written;
  observer = resolve (import, entry, source, "observer");
  return observer.key != NULL ? observer.key : observer.name;
}

static const char *
find_outcome (const TgFhirImport *import, const TgFhirElement *resource)
{
  const char *code =
      tg_fhir_element_get (resource, "outcome|outcome.code.code|outcome.coding.code");

  if (tg_vocabulary_lists (import->vocabulary, "successes", code))
    return "SUCCESS";
  return tg_vocabulary_lists (import->vocabulary, "failures", code) ? "FAILURE" : code;
}

static GPtrArray *
list_action_codings (const TgFhirElement *resource)
{
  GPtrArray *codings = g_ptr_array_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (action_elements); i++)
    TG_FHIR_FOR_EACH (concept, resource, action_elements[i])
      {
        TG_FHIR_FOR_EACH (coding, concept, "coding")
          g_ptr_array_add (codings, (gpointer) coding);
        if (tg_fhir_element_find (concept, "coding") == NULL)
          g_ptr_array_add (codings, (gpointer) concept);
      }
  return codings;
}

/* What failed did not happen: a refused deletion must not read as a deletion. */
static gboolean
find_type (const TgFhirImport *import, const char *code, TgEvent *event)
{
  g_autofree char *failed = NULL;

  if (code == NULL || !tg_vocabulary_find_type (import->vocabulary, code, NULL, &event->type))
    return FALSE;
  failed = g_strconcat ("failed ", code, NULL);
  if (tg_text_equal (event->text[TG_COLUMN_OUTCOME], tg_text ("FAILURE"))
      && !tg_vocabulary_find_type (import->vocabulary, failed, NULL, &event->type))
    event->type = TG_EVENT_OTHER;
  return TRUE;
}

/* The most specific code that is known decides, and failing that the letter in "action". */
static void
read_action (TgFhirImport *import, const TgFhirElement *resource, TgEvent *event)
{
  g_autoptr (GPtrArray) codings = list_action_codings (resource);
  const char *letter = tg_fhir_element_get (resource, "action");
  const char *specific = NULL;
  const char *general = NULL;
  gboolean is_known = FALSE;

  for (guint i = 0; i < codings->len && !is_known; i++)
    {
      const char *code = tg_fhir_element_get (codings->pdata[i], "code|text|display");
      const char *word = tg_fhir_element_get (codings->pdata[i], "display|code|text");

      if (tg_vocabulary_lists (import->vocabulary, "general-codes", code)
          || (specific != NULL && tg_vocabulary_lists (import->vocabulary, "only-alone", code)))
        general = general != NULL ? general : word;
      else
        {
          specific = specific != NULL ? specific : word;
          is_known = find_type (import, code, event);
        }
    }
  event->text[TG_COLUMN_SOURCE_TYPE] = tg_text (specific != NULL  ? specific
                                                : general != NULL ? general
                                                                  : letter);
  if (is_known)
    return;
  if (specific != NULL)
    {
      event->flags |= TG_FLAG_ACTION_UNKNOWN;
      tg_sink_note (
          import->sink,
          N_ ("The action “%s” is not known. Its events are kept under that source type."),
          specific);
    }
  find_type (import, letter, event);
}

static gboolean
read_time (TgFhirImport *import, const TgFhirElement *resource, const TgLocation *location,
           TgEvent *event, GError **error)
{
  const char *stamp =
      tg_fhir_element_get (resource, "recorded|occurredDateTime|occurredPeriod.start|period.start");
  g_autofree char *place = NULL;

  /* FHIR allows a bare year, which would otherwise read as a spreadsheet's day number. */
  if (tg_event_time_read (
          import->input, import->sink,
          tg_text (stamp != NULL && strlen (stamp) > strlen ("2024") ? stamp : NULL), event)
      != TG_TIME_AMBIGUOUS)
    return TRUE;
  place = tg_phrase_new (N_ ("line %lu"), (gulong) location->line);
  return tg_fail_in_file (error, TG_ERROR_NEEDS_DATE_ORDER, import->input->path, place,
                          _ ("Choose the date order: dmy, mdy or ymd."),
                          _ ("The order of day, month and year is not clear in “%s”."), stamp);
}

gboolean
tg_fhir_store_event (TgFhirImport *import, const TgFhirEntry *entry, const TgLocation *location,
                     GError **error)
{
  const TgFhirElement *resource = entry->resource;
  g_autofree char *identity = tg_fhir_dup_identity (resource);
  g_autofree char *details = tg_fhir_dup_details (resource);
  TgEvent event = { .type = TG_EVENT_OTHER,
                    .flags = TG_FLAG_NO_REASON_FIELD,
                    .sequence = import->n_events++,
                    .identity = tg_text (identity) };

  if (!read_time (import, resource, location, &event, error))
    return FALSE;
  event.text[TG_COLUMN_DETAILS] = tg_text (details);
  event.text[TG_COLUMN_OUTCOME] = tg_text (find_outcome (import, resource));
  event.text[TG_COLUMN_SYSTEM] = tg_text (find_system (import, entry));
  tg_fhir_read_agents (import, entry, event.text);
  read_entities (import, entry, event.text);
  if (tg_fhir_references_have_clashed (import->references))
    tg_sink_note (
        import->sink,
        N_ ("One id or identifier occurs under several servers or systems. Those keys are "
            "kept in full, so that they stay apart."));
  read_action (import, resource, &event);

  /* With no form, it would read as the deletion of the whole subject. */
  if (event.type == TG_EVENT_RECORD_DELETED && event.text[TG_COLUMN_FORM].data == NULL)
    event.text[TG_COLUMN_FORM] = tg_text ("Resource");
  tg_sink_add_event (import->sink, &event);
  return TRUE;
}
