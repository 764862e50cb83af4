/* Each field keeps every value that no later statement had seen and replaced. Two such values that
 * differ are a conflict. Whether the actions are closed is one more field. */
#include "decisions/tg-concurrent-actions.h"

#define CLOSURE TG_N_CAPA_FIELDS
#define N_FIELDS (TG_N_CAPA_FIELDS + 1)

/* A decision, or a step that changed its actions. */
typedef struct
{
  const TgDecision *decision;
  const TgStep *step; /* NULL for the decision itself. */
} Statement;

typedef struct
{
  Statement by;
  const char *text; /* NULL where it was cleared, and for actions that are open. */
} Value;

typedef struct
{
  TgAuthority *authority;
  GStringChunk *strings;
  GArray *values[N_FIELDS];
} Combining;

static guint
get_position (const Statement *self)
{
  return self->step != NULL ? self->step->position : self->decision->position;
}

static const TgLogEntry *
get_entry (const Statement *self)
{
  return self->step != NULL ? self->step->entry : self->decision->entry;
}

static const TgLogEntry *
get_citation (const Statement *self)
{
  return self->step != NULL ? self->step->cited_by : self->decision->cited_by;
}

/* Of another case's log only the cited lines are known, so these go by their order and counts. */
static gboolean
could_see (const Combining *self, const Statement *later, const Statement *earlier)
{
  if (get_citation (later) == NULL)
    return tg_authority_had_seen (self->authority, get_entry (later),
                                  get_citation (earlier) != NULL ? get_citation (earlier)
                                                                 : get_entry (earlier));
  if (g_str_equal (get_entry (later)->case_id, get_entry (earlier)->case_id))
    return TRUE;
  return later->step != NULL && later->decision == earlier->decision
         && (earlier->step == NULL || later->step->n_updates_seen > earlier->step->n_updates_seen);
}

/* A decision replaces only what it supersedes. */
static gboolean
replaces (const Combining *self, const Statement *later, const Statement *earlier)
{
  if (later->step != NULL)
    return could_see (self, later, earlier);
  if (later->decision->supersedes == NULL || !earlier->decision->is_superseded)
    return FALSE;
  return (earlier->step == NULL
          && g_strv_contains ((const char *const *) later->decision->supersedes,
                              earlier->decision->entry->hash))
         || could_see (self, later, earlier);
}

/* The texts of @values as one, from which no action drops and by which none falls due later. */
static const char *
join (const Combining *self, guint field, const GArray *values)
{
  g_autoptr (GPtrArray) texts = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_autofree char *joined = NULL;
  const char *least = NULL;

  for (guint i = 0; i < values->len; i++)
    {
      const char *text = g_array_index (values, Value, i).text;

      if (text == NULL || g_ptr_array_find_with_equal_func (texts, text, g_str_equal, NULL))
        continue;
      g_ptr_array_add (texts, (gpointer) text);
      least = least == NULL || strcmp (text, least) < 0 ? text : least;
    }
  if (texts->len < 2 || field == TG_CAPA_DUE)
    return least;
  joined = g_strjoinv ("; ", (GStrv) texts->pdata);
  return g_string_chunk_insert (self->strings, joined);
}

static gboolean
differ (const GArray *values)
{
  for (guint i = 1; i < values->len; i++)
    if (g_strcmp0 (g_array_index (values, Value, i).text, g_array_index (values, Value, 0).text)
        != 0)
      return TRUE;
  return FALSE;
}

/* Whether @statement gives @field a value. */
static gboolean
read_field (const Statement *statement, guint field, const char **text)
{
  const TgStep *step = statement->step;
  const TgCapa *stated = step != NULL ? &step->stated : &statement->decision->stated;
  TgCapa applied = { 0 };

  *text = NULL;
  if (field == CLOSURE)
    {
      *text = step != NULL && step->kind == TG_STEP_CLOSED ? "closed" : NULL;
      return TRUE;
    }
  tg_capa_apply (&applied, stated);
  *text = applied.fields[field];
  return stated->fields[field] != NULL || !tg_verdict_has_actions (statement->decision->verdict);
}

static void
follow_field (Combining *self, const Statement *statement, guint field)
{
  g_autoptr (GArray) seen = g_array_new (FALSE, FALSE, sizeof (Value));
  g_autoptr (GArray) kept = g_array_new (FALSE, FALSE, sizeof (Value));
  Value value = { *statement, NULL };
  const gboolean is_stated = read_field (statement, field, &value.text);

  for (guint i = 0; i < self->values[field]->len; i++)
    {
      const Value *earlier = &g_array_index (self->values[field], Value, i);

      g_array_append_vals (replaces (self, statement, &earlier->by) ? seen : kept, earlier, 1);
    }

  /* Deciding again settles a conflict. What it does not state anew, it carries over in full. */
  if (!is_stated && (statement->step != NULL || !differ (seen)))
    return;
  if (!is_stated)
    value.text = join (self, field, seen);
  g_array_append_val (kept, value);
  g_array_unref (self->values[field]);
  self->values[field] = g_steal_pointer (&kept);
}

static int
compare_positions (gconstpointer a, gconstpointer b)
{
  return (get_position (a) > get_position (b)) - (get_position (a) < get_position (b));
}

/* It may have been cited after the decision that supersedes it. */
static gboolean
came_too_late (const GPtrArray *history, const Statement *statement)
{
  for (guint i = 0; get_citation (statement) != NULL && i < history->len; i++)
    {
      const TgDecision *other = history->pdata[i];

      if (other->position < statement->decision->position && other->supersedes != NULL
          && g_strv_contains ((const char *const *) other->supersedes,
                              statement->decision->entry->hash))
        return TRUE;
    }
  return FALSE;
}

static void
follow_history (Combining *self, const GPtrArray *history)
{
  g_autoptr (GArray) statements = g_array_new (FALSE, FALSE, sizeof (Statement));

  for (guint i = 0; i < history->len; i++)
    {
      Statement statement = { history->pdata[i], NULL };

      g_array_append_val (statements, statement);
      for (guint j = 0; statement.decision->steps != NULL && j < statement.decision->steps->len;
           j++)
        {
          statement.step = &g_array_index (statement.decision->steps, TgStep, j);
          if (statement.step->kind < TG_STEP_APPROVED)
            g_array_append_val (statements, statement);
        }
    }
  g_array_sort (statements, compare_positions);
  for (guint i = 0; i < statements->len; i++)
    if (!came_too_late (history, &g_array_index (statements, Statement, i)))
      for (guint field = 0; field < N_FIELDS; field++)
        follow_field (self, &g_array_index (statements, Statement, i), field);
}

static gboolean
approval_covers (const Combining *self, const TgDecision *decision, const Value *value)
{
  for (guint i = 0; value->text != NULL && i < decision->steps->len; i++)
    {
      const Statement approval = { decision, &g_array_index (decision->steps, TgStep, i) };

      if (approval.step->entry == decision->approval && approval.step->cited_by == NULL)
        return could_see (self, &approval, &value->by);
    }
  return TRUE;
}

/* Decisions in conflict are shown side by side, so each keeps to its own values. */
static GArray *
choose_values (const Combining *self, const TgDecision *decision, guint field)
{
  GArray *values = g_array_new (FALSE, FALSE, sizeof (Value));

  for (guint i = 0; i < self->values[field]->len; i++)
    {
      const Value *value = &g_array_index (self->values[field], Value, i);

      if (!decision->is_in_conflict || value->by.decision == decision
          || value->by.decision->is_superseded)
        g_array_append_vals (values, value, 1);
    }
  return values;
}

static void
give_actions (const Combining *self, TgDecision *decision)
{
  for (guint field = 0; field < N_FIELDS; field++)
    {
      g_autoptr (GArray) values = choose_values (self, decision, field);

      for (guint i = 0; decision->approval != NULL && i < values->len; i++)
        if (!approval_covers (self, decision, &g_array_index (values, Value, i)))
          decision->approval = NULL;
      if (values->len > 0 && field == CLOSURE)
        decision->is_closed = !differ (values) && g_array_index (values, Value, 0).text != NULL;
      else if (values->len > 0)
        decision->capa.fields[field] = join (self, field, values);
    }
}

static gboolean
needs_combining (const GPtrArray *history)
{
  gboolean has_actions = FALSE;

  for (guint i = 0; i < history->len; i++)
    has_actions |= tg_verdict_has_actions (((const TgDecision *) history->pdata[i])->verdict);
  return has_actions
         && (history->len > 1 || ((const TgDecision *) history->pdata[0])->n_updates > 1);
}

void
tg_history_combine_actions (const GPtrArray *history, TgAuthority *authority, GStringChunk *strings)
{
  Combining self = { authority, strings, { NULL } };
  guint disputed = 0;

  if (!needs_combining (history))
    return;
  for (guint field = 0; field < N_FIELDS; field++)
    self.values[field] = g_array_new (FALSE, FALSE, sizeof (Value));
  follow_history (&self, history);
  for (guint field = 0; field < N_FIELDS; field++)
    disputed |= differ (self.values[field]) ? 1U << field : 0;

  for (guint i = 0; i < history->len; i++)
    {
      TgDecision *decision = history->pdata[i];

      if (decision->is_superseded)
        continue;
      decision->disputed = decision->is_in_conflict ? 0 : disputed;
      decision->is_in_conflict |= disputed != 0;
      if (tg_verdict_has_actions (decision->verdict))
        give_actions (&self, decision);
    }
  for (guint field = 0; field < N_FIELDS; field++)
    g_array_unref (self.values[field]);
}
