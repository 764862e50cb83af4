#include "analysis/episodes/tg-outline-private.h"
#include "core/tg-digest.h"

const char *
tg_finding_get_owner (const TgFinding *finding, TgColumn column)
{
  const char *key = tg_finding_get_text (finding, finding->trail, column);

  return key != NULL && *key != '\0' ? key : NULL;
}

gboolean
tg_finding_is_wide (const TgFinding *finding)
{
  return tg_finding_get_owner (finding, TG_COLUMN_SUBJECT) == NULL
         || (tg_finding_get_owner (finding, TG_COLUMN_VISIT) == NULL
             && tg_finding_get_owner (finding, TG_COLUMN_FORM) == NULL
             && tg_finding_get_owner (finding, TG_COLUMN_ITEM) == NULL);
}

guint
tg_sorting_add_outline (TgSorting *self, TgOutline outline, guint lead, const char *const *names,
                        gsize n_names)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  g_autoptr (GString) id = g_string_new (TG_EPISODE_ID_PREFIX);
  const guint8 kind = (guint8) outline.kind;
  guint8 hash[TG_DIGEST_BYTES];

  tg_digest_update (digest, &kind, sizeof kind);
  for (gsize i = 0; i < n_names; i++)
    tg_digest_add_string (digest, names[i]);
  tg_digest_finish (digest, hash);
  tg_append_hex (id, hash, TG_EPISODE_ID_BYTES);
  g_strlcpy (outline.id, id->str, sizeof outline.id);
  outline.lead = self->findings[lead];
  outline.is_grave = (self->manners[lead].flags & TG_MANNER_GRAVE) != 0;
  g_array_append_val (self->outlines, outline);
  return self->outlines->len - 1;
}

static int
get_claim_to_lead (const TgSorting *self, guint index)
{
  const TgMannerFlags flags = self->manners[index].flags;

  return ((flags & TG_MANNER_BURST) != 0) + ((flags & TG_MANNER_GRAVE) != 0);
}

/* The order of risk shifts with other findings, so the id is from the least of the gravest ids. */
static guint
outline_act (TgSorting *self, guint act)
{
  const char *least = self->findings[act]->id;
  guint lead = act;

  TG_FOR_EACH_OF_ACT (member, self, act)
    {
      const TgFinding *finding = self->findings[member];

      if (finding->severity != self->findings[act]->severity)
        break;
      if (strcmp (finding->id, least) < 0)
        least = finding->id;
      if (get_claim_to_lead (self, member) > get_claim_to_lead (self, lead))
        lead = member;
    }
  return tg_sorting_add_outline (self, (TgOutline){ .kind = TG_EPISODE_ACT }, lead, &least, 1);
}

static void
clear_outline (gpointer outline)
{
  g_free (((TgOutline *) outline)->habit);
}

TgOutlines *
tg_outlines_new_empty (guint n_findings)
{
  const TgOutlines self = { g_array_new (FALSE, FALSE, sizeof (TgOutline)),
                            g_new0 (guint, n_findings), g_new0 (guint, n_findings) };

  g_array_set_clear_func (self.all, clear_outline);
  return g_memdup2 (&self, sizeof self);
}

void
tg_outlines_free (TgOutlines *self)
{
  g_array_unref (self->all);
  g_free (self->indices);
  g_free (self->acts);
  g_free (self);
}

TgOutlines *
tg_outlines_new (const TgStudy *study, const TgQueued *queued)
{
  const TgFinding *const *findings = queued->findings;
  const guint n_findings = queued->n_findings;
  TgOutlines *outlines = tg_outlines_new_empty (n_findings);
  guint *acts = outlines->acts, *indices = outlines->indices;
  g_autofree TgManner *manners = g_new (TgManner, n_findings);
  g_autofree guint *nexts = g_new (guint, n_findings);
  TgSorting self = { study, findings, n_findings, queued->n_standing, manners,
                     acts,  nexts,    indices,    outlines->all };

  for (guint i = 0; i < n_findings; i++)
    {
      manners[i] = i > 0 && findings[i]->check == findings[i - 1]->check
                       ? manners[i - 1]
                       : tg_check_get_manner (findings[i]->check);
      indices[i] = TG_INDEX_NONE;
    }
  tg_sorting_find_acts (&self);
  tg_sorting_find_chance (&self);
  tg_sorting_find_habits (&self);
  for (guint i = 0; i < n_findings; i++)
    indices[i] = tg_sorting_is_free_act (&self, i) ? outline_act (&self, i) : indices[acts[i]];
  return outlines;
}
