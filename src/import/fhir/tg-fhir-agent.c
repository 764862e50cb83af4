/* The user is the requestor. R5 may leave that unsaid, and then an agent is chosen only where one
 * stands out: to name the wrong person is worse than to name none. */
#include "import/fhir/tg-fhir-agent.h"

#include "core/tg-i18n.h"

#define NETWORK_ADDRESS "network.address|networkString|networkUri|networkReference.reference"
#define SOURCE_ROLE_CODE "110153"

typedef struct
{
  const TgFhirElement *element;
  const char *key;
  const char *name;
  const char *actor_type;
} Agent;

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

static gboolean
is_listed (const TgFhirImport *import, const TgFhirElement *agent, const char *type,
           const char *list)
{
  return tg_vocabulary_lists (import->vocabulary, list, type)
         || has_listed_code (import, tg_fhir_element_find (agent, "type"), list);
}

static Agent
describe (TgFhirImport *import, const TgFhirEntry *entry, const TgFhirElement *element)
{
  const TgFhirElement *who = tg_fhir_element_find (element, "who");
  const TgFhirTarget target = tg_fhir_references_resolve (
      import->references, entry, who != NULL ? who : tg_fhir_element_find (element, "reference"));
  Agent agent = { element, target.key, target.name, NULL };

  if (agent.name == NULL)
    agent.name = tg_fhir_element_get (element, "name");
  if (agent.key == NULL)
    agent.key = tg_fhir_element_get (element, "userId.value");
  if (agent.key == NULL)
    agent.key = agent.name != NULL ? agent.name : tg_fhir_element_get (element, "altId");
  if (is_listed (import, element, target.type, "people"))
    agent.actor_type = "HUMAN";
  else if (is_listed (import, element, target.type, "machines"))
    agent.actor_type = "SYSTEM";
  return agent;
}

/* A program may act beside the person who uses it. */
static int
rank (const Agent *agent)
{
  if (agent->key == NULL)
    return 0;
  return agent->actor_type == NULL ? 2 : g_str_equal (agent->actor_type, "HUMAN") ? 3 : 1;
}

static Agent
find_requestor (TgFhirImport *import, const TgFhirEntry *entry)
{
  Agent best = { 0 };

  TG_FHIR_FOR_EACH (element, entry->resource, "agent")
    {
      const Agent agent = describe (import, entry, element);

      if (g_strcmp0 (tg_fhir_element_get (element, "requestor"), "true") == 0
          && (best.element == NULL || rank (&agent) > rank (&best)))
        best = agent;
    }
  return best;
}

/* Among the agents that are not said to be no requestor. */
static Agent
find_likeliest (TgFhirImport *import, const TgFhirEntry *entry)
{
  Agent best = { 0 };
  int best_rank = -1;
  gboolean is_tied = FALSE;

  TG_FHIR_FOR_EACH (element, entry->resource, "agent")
    {
      const Agent agent = describe (import, entry, element);
      const int own_rank = 2 * rank (&agent) + is_listed (import, element, NULL, "doers");

      if (tg_fhir_element_get (element, "requestor") != NULL || own_rank < best_rank)
        continue;
      is_tied = own_rank == best_rank && (is_tied || g_strcmp0 (agent.key, best.key) != 0);
      if (own_rank > best_rank)
        best = agent;
      best_rank = own_rank;
    }
  if (is_tied)
    tg_sink_note (import->sink,
                  N_ ("Some events name several agents and no requestor. They have no user, and "
                      "their agents are in their details."));
  return is_tied ? (Agent){ 0 } : best;
}

void
tg_fhir_read_agents (TgFhirImport *import, const TgFhirEntry *entry, TgText *text)
{
  const Agent requestor = find_requestor (import, entry);
  const Agent user = requestor.element != NULL ? requestor : find_likeliest (import, entry);
  const char *device = tg_fhir_element_get (user.element, NETWORK_ADDRESS);

  TG_FHIR_FOR_EACH (agent, entry->resource, "agent")
    {
      if (device == NULL
          && tg_fhir_element_has_code (tg_fhir_element_find (agent, "type"), SOURCE_ROLE_CODE))
        device = tg_fhir_element_get (agent, NETWORK_ADDRESS);
    }
  text[TG_COLUMN_DEVICE] = tg_text (device);
  text[TG_COLUMN_USER] = tg_text (user.key);
  text[TG_COLUMN_ACTOR_TYPE] = tg_text (user.actor_type);
  text[TG_COLUMN_ROLE] = tg_text (
      tg_fhir_element_get (user.element, "role.text|role.coding.display|role.coding.code"));
  if (user.key != NULL && user.name != NULL && !g_str_equal (user.key, user.name))
    tg_sink_add_design (
        import->sink,
        &(TgDesignEntry){ .kind = TG_DESIGN_USER, .key = user.key, .label = user.name });
}
