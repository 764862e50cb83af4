/* No release is detected: each fact is sought under its names in R5, R4 and STU3 in turn. */
#include "import/fhir/tg-fhir-event.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/fhir/tg-fhir-text.h"

#define NETWORK_ADDRESS "network.address|networkString|networkUri|networkReference.reference"
#define ENTITY_REFERENCE "what.reference|reference.reference"
#define ENTITY_IDENTIFIER "what.identifier.value|identifier.value"
#define SOURCE_ROLE_CODE "110153"
#define PATIENT_ROLE_CODE "1"

/* Most specific first. */
static const char *const action_elements[] = { "subtype", "code", "type", "category" };

/* "Patient/7", from any of the ways that a reference to it may be written. */
typedef struct
{
  TgText whole;
  TgText type; /* Null where the reference is not literal, as "urn:uuid:…" is not. */
  TgText id;
} Reference;

static const char *
find_segment_start (const char *text, const char *end)
{
  while (end > text && end[-1] != '/')
    end--;
  return end;
}

static Reference
parse_reference (const char *text)
{
  const char *history = text != NULL ? strstr (text, "/_history/") : NULL;
  Reference reference = { .whole = tg_text (text), .id = tg_text (text) };
  const char *end = NULL;
  const char *id = NULL;
  const char *type = NULL;

  if (text == NULL || strchr (text, '?') != NULL)
    return reference;
  end = history != NULL ? history : text + strlen (text);
  id = find_segment_start (text, end);
  type = id > text ? find_segment_start (text, id - 1) : id;
  if (type == id || id == end || !g_ascii_isupper (*type))
    return reference;
  return (Reference){ { type, (gsize) (end - type) },
                      { type, (gsize) (id - 1 - type) },
                      { id, (gsize) (end - id) } };
}

static gboolean
is_patient (const Reference *reference)
{
  return tg_text_equal (reference->type, tg_text ("Patient"));
}

static gboolean
has_listed_code (const TgFhirImport *import, const TgFhirElement *concept, const char *list)
{
  TG_FHIR_FOR_EACH (coding, concept, "coding")
    {
      if (tg_vocabulary_lists (import->vocabulary, list, tg_fhir_element_get (coding, "code")))
        return TRUE;
    }
  return FALSE;
}

static Reference
get_agent_key (const TgFhirElement *agent)
{
  const char *literal = tg_fhir_element_get (agent, "who.reference|reference.reference");

  /* "#1" is unique only within its own resource. */
  if (literal != NULL && literal[0] != '#')
    return parse_reference (literal);
  return (Reference){ .whole = tg_text (tg_fhir_element_get (
                          agent, "who.identifier.value|userId.value|who.display|name|altId")) };
}

static const char *
find_actor_type (const TgFhirImport *import, const TgFhirElement *agent)
{
  const Reference key = get_agent_key (agent);
  const TgFhirElement *kind = tg_fhir_element_find (agent, "type");
  g_autofree char *type = g_strndup (key.type.data, key.type.length);

  if (tg_vocabulary_lists (import->vocabulary, "people", type)
      || has_listed_code (import, kind, "people"))
    return "HUMAN";
  if (tg_vocabulary_lists (import->vocabulary, "machines", type)
      || has_listed_code (import, kind, "machines"))
    return "SYSTEM";
  return NULL;
}

/* A program may be a requestor beside the person who uses it. */
static const TgFhirElement *
find_requestor (const TgFhirImport *import, const TgFhirElement *resource)
{
  const TgFhirElement *best = NULL;
  int best_rank = -1;

  TG_FHIR_FOR_EACH (agent, resource, "agent")
    {
      const char *actor = find_actor_type (import, agent);
      int rank = actor == NULL ? 2 : g_str_equal (actor, "HUMAN") ? 3 : 1;

      if (get_agent_key (agent).whole.data == NULL)
        rank = 0;
      if (g_strcmp0 (tg_fhir_element_get (agent, "requestor"), "true") == 0 && rank > best_rank)
        {
          best = agent;
          best_rank = rank;
        }
    }
  return best;
}

static void
add_label (TgFhirImport *import, TgDesignKind kind, TgText key, const char *label)
{
  g_autofree char *terminated = g_strndup (key.data, key.length);

  if (terminated != NULL && label != NULL && !g_str_equal (terminated, label))
    tg_sink_add_design (import->sink,
                        &(TgDesignEntry){ .kind = kind, .key = terminated, .label = label });
}

static void
read_agents (TgFhirImport *import, const TgFhirElement *resource, TgText *text)
{
  const TgFhirElement *requestor = find_requestor (import, resource);
  const char *device = tg_fhir_element_get (requestor, NETWORK_ADDRESS);

  TG_FHIR_FOR_EACH (agent, resource, "agent")
    {
      if (device == NULL
          && tg_fhir_element_has_code (tg_fhir_element_find (agent, "type"), SOURCE_ROLE_CODE))
        device = tg_fhir_element_get (agent, NETWORK_ADDRESS);
    }
  text[TG_COLUMN_DEVICE] = tg_text (device);
  text[TG_COLUMN_USER] = get_agent_key (requestor).whole;
  text[TG_COLUMN_ACTOR_TYPE] = tg_text (find_actor_type (import, requestor));
  text[TG_COLUMN_ROLE] =
      tg_text (tg_fhir_element_get (requestor, "role.text|role.coding.display|role.coding.code"));
  add_label (import, TG_DESIGN_USER, text[TG_COLUMN_USER],
             tg_fhir_element_get (requestor, "who.display|name"));
}

static void
add_patient (TgFhirImport *import, TgText *subject, TgText patient)
{
  if (subject->data == NULL)
    *subject = patient;
  else if (patient.data != NULL && !tg_text_equal (*subject, patient))
    tg_sink_note (import->sink, "%s",
                  _ ("Some events concern several patients. Each has the first as its subject, and "
                     "the others in its details."));
}

/* The resource acted on stands for the form. A patient does so only where nothing else is named. */
static void
read_entities (TgFhirImport *import, const TgFhirElement *resource, TgText *text)
{
  Reference target = { 0 };

  text[TG_COLUMN_SUBJECT] =
      parse_reference (tg_fhir_element_get (resource, "patient.reference|patient.identifier.value"))
          .whole;
  TG_FHIR_FOR_EACH (entity, resource, "entity")
    {
      const Reference what = parse_reference (tg_fhir_element_get (entity, ENTITY_REFERENCE));

      if (is_patient (&what))
        add_patient (import, &text[TG_COLUMN_SUBJECT], what.whole);
      else if (tg_fhir_element_has_code (tg_fhir_element_find (entity, "role"), PATIENT_ROLE_CODE))
        add_patient (
            import, &text[TG_COLUMN_SUBJECT],
            tg_text (tg_fhir_element_get (entity, ENTITY_IDENTIFIER "|" ENTITY_REFERENCE)));
      if (what.type.data != NULL
          && (target.type.data == NULL || (is_patient (&target) && !is_patient (&what))))
        target = what;
    }
  text[TG_COLUMN_FORM] = target.type;
  text[TG_COLUMN_FORM_REPEAT] = target.id;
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
      tg_sink_note (import->sink,
                    _ ("The action “%s” is not known. Its events are kept under that source type."),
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
  TgTimeStatus status = TG_TIME_UNREADABLE;
  TgParsedTime parsed;

  /* FHIR allows a bare year, which would otherwise read as a spreadsheet's day number. */
  if (stamp != NULL && strlen (stamp) > strlen ("2024"))
    status = tg_time_parse (tg_text (stamp), import->input->options->date_order, &parsed);
  tg_sink_set_time (import->sink, event, status == TG_TIME_READ ? &parsed : NULL, NULL);
  if (status != TG_TIME_AMBIGUOUS)
    return TRUE;
  place = g_strdup_printf (_ ("line %lu"), (gulong) location->line);
  return tg_fail_in_file (error, TG_ERROR_NEEDS_DATE_ORDER, import->input->path, place,
                          _ ("Choose the date order: dmy or mdy."),
                          _ ("The day cannot be told from the month in “%s”."), stamp);
}

gboolean
tg_fhir_store_event (TgFhirImport *import, const TgFhirElement *resource,
                     const TgLocation *location, GError **error)
{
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
  event.text[TG_COLUMN_SYSTEM] = tg_text (
      tg_fhir_element_get (resource, "source.observer.identifier.value|source.observer.reference|"
                                     "source.observer.display|source.identifier.value"));
  read_agents (import, resource, event.text);
  read_entities (import, resource, event.text);
  read_action (import, resource, &event);

  /* With no form, it would read as the deletion of the whole subject. */
  if (event.type == TG_EVENT_RECORD_DELETED && event.text[TG_COLUMN_FORM].data == NULL)
    event.text[TG_COLUMN_FORM] = tg_text ("Resource");
  tg_sink_add_event (import->sink, &event);
  return TRUE;
}
