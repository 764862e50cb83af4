/* Writes and replays plan entries. A package's plan takes its import's place in the log's order. */
#include "case/entries/tg-plan-versions.h"

#include "case/entries/tg-concurrent-plans.h"
#include "case/entries/tg-manifest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "log/tg-conflict.h"

#define PLAN_ENTRY_FORMAT 1

static const struct
{
  const char *name;
  const char *label;
} origins[TG_N_PLAN_ORIGINS] = {
  [TG_PLAN_FROM_PACKAGE] = { "package", N_ ("Came in a package") },
  [TG_PLAN_MERGED] = { "merged", N_ ("Combined from several copies") },
  [TG_PLAN_IMPORTED] = { "imported", N_ ("Imported") },
  [TG_PLAN_HAND_MADE] = { "hand-made", N_ ("Edited by hand") },
  [TG_PLAN_DRAFTED] = { "drafted", N_ ("Drafted") },
};

const char *
tg_plan_origin_get_name (TgPlanOrigin origin)
{
  return origins[origin].name;
}

const char *
tg_plan_origin_get_label (TgPlanOrigin origin)
{
  return _ (origins[origin].label);
}

static void
set_text (JsonObject *object, const char *name, const char *text)
{
  g_autofree char *valid = text != NULL ? g_utf8_make_valid (text, -1) : NULL;

  tg_json_set_string (object, name, valid);
}

static JsonObject *
describe_proposal (const TgProposal *proposal)
{
  JsonObject *object = json_object_new ();

  set_text (object, "section", proposal->section);
  set_text (object, "key", proposal->key);
  set_text (object, "value", proposal->value);
  set_text (object, "edited_from", proposal->edited_from);
  set_text (object, "source", tg_proposal_source_get_name (proposal->source));
  set_text (object, "reason", proposal->reason);
  return object;
}

JsonObject *
tg_plan_revision_describe (const TgPlanRevision *revision)
{
  JsonObject *body = json_object_new ();

  json_object_set_int_member (body, "format", PLAN_ENTRY_FORMAT);
  set_text (body, "origin", origins[revision->origin].name);
  set_text (body, "file", revision->file);
  if (revision->comment != NULL && revision->comment[0] != '\0')
    set_text (body, "comment", revision->comment);
  if (revision->proposals != NULL && revision->proposals->len > 0)
    {
      JsonArray *list = json_array_new ();

      for (guint i = 0; i < revision->proposals->len; i++)
        json_array_add_object_element (list, describe_proposal (revision->proposals->pdata[i]));
      json_object_set_array_member (body, "proposals", list);
    }
  set_text (body, "text", revision->text);
  return body;
}

static void
free_version (gpointer data)
{
  TgPlanVersion *version = data;

  g_clear_pointer (&version->revision.proposals, g_ptr_array_unref);
  g_clear_pointer (&version->entry, tg_log_entry_unref);
  g_clear_pointer (&version->source, tg_source_unref);
  g_clear_pointer (&version->conflicts, g_ptr_array_unref);
  g_free (version->merged_text);
  g_free (version);
}

static TgPlanVersion *
add_version (GPtrArray *versions, TgLogEntry *entry)
{
  TgPlanVersion *version = g_new0 (TgPlanVersion, 1);

  g_ptr_array_add (versions, version);
  version->number = versions->len;
  version->entry = entry != NULL ? tg_log_entry_ref (entry) : NULL;
  return version;
}

static gboolean
read_proposal (JsonNode *node, GPtrArray *proposals)
{
  JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
  TgProposal proposal = {
    .section = (char *) tg_json_get_string (object, "section"),
    .key = (char *) tg_json_get_string (object, "key"),
    .value = (char *) tg_json_get_string (object, "value"),
    .reason = (char *) tg_json_get_string (object, "reason"),
    .edited_from = (char *) tg_json_get_string (object, "edited_from"),
  };

  return proposal.section != NULL && proposal.key != NULL && proposal.value != NULL
         && proposal.reason != NULL
         && tg_proposal_source_parse (tg_json_get_string (object, "source"), &proposal.source)
         && tg_proposals_add (proposals, &proposal) != NULL;
}

static gboolean
read_revision (JsonObject *body, TgPlanRevision *revision)
{
  JsonArray *list = tg_json_get_array (body, "proposals");

  revision->text = tg_json_get_string (body, "text");
  revision->file = tg_json_get_string (body, "file");
  revision->comment = tg_json_get_string (body, "comment");
  revision->proposals = list != NULL ? tg_proposals_new () : NULL;
  for (guint i = 0; list != NULL && i < json_array_get_length (list); i++)
    if (!read_proposal (json_array_get_element (list, i), revision->proposals))
      return FALSE;
  for (revision->origin = TG_PLAN_IMPORTED; revision->origin < TG_N_PLAN_ORIGINS;
       revision->origin++)
    if (g_strcmp0 (origins[revision->origin].name, tg_json_get_string (body, "origin")) == 0)
      return revision->text != NULL && tg_json_get_int (body, "format", 0) == PLAN_ENTRY_FORMAT;
  return FALSE;
}

/* Takes from @waiting the plans that @import brought, or all of them if it is NULL. */
static void
add_package_plans (GPtrArray *versions, GPtrArray *waiting, TgLogEntry *import)
{
  g_autofree char *key =
      import != NULL ? tg_import_entry_dup_key (tg_log_entry_get_body (import)) : NULL;

  while (waiting->len > 0
         && (key == NULL || g_strcmp0 (((TgSource *) waiting->pdata[0])->import, key) == 0))
    {
      TgPlanVersion *version = add_version (versions, import);

      version->source = tg_source_ref (g_ptr_array_remove_index (waiting, 0));
      version->revision = (TgPlanRevision){ tg_source_get_property (version->source, "plan"),
                                            TG_PLAN_FROM_PACKAGE, .file = version->source->path };
    }
}

static void
add_merged_plan (GPtrArray *versions, const GPtrArray *entries)
{
  g_autoptr (GPtrArray) conflicts = tg_conflicts_new ();
  g_autofree char *text = tg_plan_versions_combine (versions, entries, conflicts);
  TgPlanVersion *version;

  if (text == NULL
      || (conflicts->len == 0
          && g_str_equal (text, tg_plan_versions_get_current (versions)->revision.text)))
    return;
  version = add_version (versions, NULL);
  version->revision = (TgPlanRevision){ .text = text, .origin = TG_PLAN_MERGED };
  version->merged_text = g_steal_pointer (&text);
  version->conflicts = g_steal_pointer (&conflicts);
}

GPtrArray *
tg_plan_versions_new (const GPtrArray *entries, const TgTrail *trail, GError **error)
{
  g_autoptr (GPtrArray) versions = g_ptr_array_new_with_free_func (free_version);
  g_autoptr (GPtrArray) waiting = g_ptr_array_new ();

  for (guint i = 0; trail != NULL && i < tg_trail_get_n_sources (trail); i++)
    if (tg_source_get_property (tg_trail_get_source (trail, i), "plan") != NULL)
      g_ptr_array_add (waiting, (gpointer) tg_trail_get_source (trail, i));

  for (guint i = 0; entries != NULL && i < entries->len; i++)
    {
      TgLogEntry *entry = g_ptr_array_index (entries, i);

      if (waiting->len > 0 && g_str_equal (entry->type, TG_ENTRY_IMPORT))
        add_package_plans (versions, waiting, entry);
      else if (g_str_equal (entry->type, TG_ENTRY_PLAN)
               && !read_revision (tg_log_entry_get_body (entry),
                                  &add_version (versions, entry)->revision))
        {
          tg_fail (error, TG_ERROR_NEWER,
                   _ ("Entry %lu of chain %s is a plan that this version cannot read. Update "
                      "Trailglass."),
                   (gulong) entry->sequence, entry->chain);
          return NULL;
        }
    }
  add_package_plans (versions, waiting, NULL);
  add_merged_plan (versions, entries);
  return g_steal_pointer (&versions);
}

const TgPlanVersion *
tg_plan_versions_get_current (const GPtrArray *versions)
{
  return versions->len > 0 ? g_ptr_array_index (versions, versions->len - 1) : NULL;
}
