/* The plan command: show, set, history and draft. */
#include "case/review/tg-case-draft.h"
#include "case/review/tg-case-plan.h"
#include "cli/tg-command.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

static int version_number;
static gboolean is_dry_run;
static char *comment;
static char *encoding;
static char *accepted;
static char *rejected;
static GStrv edits;

static const TgPlanVersion *
find_version (const TgSnapshot *snapshot, GError **error)
{
  const GPtrArray *versions = tg_snapshot_get_plan_versions (snapshot);

  if (versions->len == 0)
    tg_fail (error, TG_ERROR_NOT_FOUND,
             _ ("The case has no plan. “plan CASE draft” proposes one."));
  else if (version_number < 0 || (guint) version_number > versions->len)
    tg_fail (error, TG_ERROR_NOT_FOUND, _ ("The plan's versions are 1 to %u."), versions->len);
  else
    return g_ptr_array_index (versions,
                              (version_number > 0 ? (guint) version_number : versions->len) - 1);
  return NULL;
}

static gboolean
list_settings (const TgInvocation *invocation, const char *plan, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "section" },
    { .name = "key" },
    { .name = "value" },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);
  g_autoptr (TgPlanText) text = tg_plan_text_new (plan);
  g_autoptr (GArray) settings = tg_plan_text_list (text, NULL);

  TG_FOR_EACH (const TgPlanSetting, setting, settings)
    {
      tg_table_add (table, setting->section);
      tg_table_add (table, setting->key);
      tg_table_add (table, setting->value);
    }
  return tg_invocation_list (invocation, table, error);
}

static gboolean
run_show (TgInvocation *invocation, GError **error)
{
  const TgPlanVersion *version = find_version (invocation->snapshot, error);

  return version != NULL && list_settings (invocation, version->revision.text, error);
}

static gboolean
run_export (TgInvocation *invocation, GError **error)
{
  const TgPlanVersion *version = find_version (invocation->snapshot, error);

  return version != NULL && tg_invocation_write_text (invocation, version->revision.text, error);
}

static gboolean
run_history (TgInvocation *invocation, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "version", .type = TG_TABLE_COUNT },
    { .name = "time" },
    { .name = "actor" },
    { .name = "origin" },
    { .name = "changes", .type = TG_TABLE_COUNT },
    { .name = "proposals", .type = TG_TABLE_COUNT },
    { .name = "file" },
    { .name = "comment" },
    { 0 },
  };
  const GPtrArray *versions = tg_snapshot_get_plan_versions (invocation->snapshot);
  TgTable *table = tg_table_new (columns);
  const char *previous = NULL;

  for (guint i = 0; i < versions->len; i++)
    {
      const TgPlanVersion *version = g_ptr_array_index (versions, i);
      const TgPlanRevision *revision = &version->revision;
      g_autoptr (GPtrArray) changes = tg_plan_diff (previous, revision->text);

      tg_table_add_count (table, version->number);
      tg_table_add_time (table, version->entry != NULL ? version->entry->time : TG_TIME_NONE);
      tg_table_add (table, version->entry != NULL ? version->entry->actor : NULL);
      tg_table_add (table, tg_plan_origin_get_name (revision->origin));
      tg_table_add_count (table, changes->len);
      tg_table_add_count (table, revision->proposals != NULL ? revision->proposals->len : 0);
      tg_table_add (table, revision->file);
      tg_table_add (table, revision->comment);
      previous = revision->text;
    }
  return tg_invocation_list (invocation, table, error);
}

static void
list_impact (TgTable *table, const TgCheckImpact *impact)
{
  tg_table_add (table, "impact");
  tg_table_add (table, impact->after->check->id);
  tg_table_add (table, NULL);
  tg_table_add (table, tg_check_status_get_name (impact->before->status));
  tg_table_add (table, tg_check_status_get_name (impact->after->status));
  tg_table_add_count (table, impact->gained->len);
  tg_table_add_count (table, impact->lost->len);
}

static gboolean
list_trial (const TgInvocation *invocation, const TgPlanTrial *trial, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "change" },
    { .name = "section" },
    { .name = "key" },
    { .name = "before" },
    { .name = "after" },
    { .name = "gained", .type = TG_TABLE_COUNT },
    { .name = "lost", .type = TG_TABLE_COUNT },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < trial->changes->len; i++)
    {
      const TgPlanChange *change = g_ptr_array_index (trial->changes, i);
      const char *const cells[] = { tg_plan_change_get_kind (change),
                                    change->section,
                                    change->key,
                                    change->old_value,
                                    change->new_value,
                                    NULL,
                                    NULL };

      for (gsize j = 0; j < G_N_ELEMENTS (cells); j++)
        tg_table_add (table, cells[j]);
    }
  TG_FOR_EACH (const TgCheckImpact, impact, trial->impact->checks)
    list_impact (table, impact);
  return tg_invocation_list (invocation, table, error);
}

/* Whether a blinding has ended depends on who signed, so what is new among the warnings says. */
static void
say_applied (const TgInvocation *invocation, const TgPlanTrial *trial)
{
  g_autoptr (TgSnapshot) after = tg_case_dup_snapshot (invocation->opened);

  tg_warn_line (_ ("Applied as version %u."), tg_snapshot_get_plan_versions (after)->len);
  for (GStrv warning = tg_snapshot_get_warnings (after); *warning != NULL; warning++)
    if (!g_strv_contains ((const char *const *) tg_snapshot_get_warnings (trial->before), *warning)
        && !g_strv_contains ((const char *const *) trial->warnings, *warning))
      tg_warn_line ("%s", *warning);
}

/* Applying a merged plan as it is resolves its conflicts. */
static gboolean
is_merged (const TgSnapshot *snapshot)
{
  const TgPlanVersion *current =
      tg_plan_versions_get_current (tg_snapshot_get_plan_versions (snapshot));

  return current != NULL && current->revision.origin == TG_PLAN_MERGED;
}

static gboolean
try_and_apply (TgInvocation *invocation, const TgPlanRevision *revision, GError **error)
{
  g_autoptr (TgPlanTrial) trial = tg_case_try_plan (invocation->opened, revision->text,
                                                    revision->file, &invocation->progress, error);

  if (trial == NULL || !list_trial (invocation, trial, error))
    return FALSE;
  tg_warn_lines (trial->warnings);
  tg_warn_line (_ ("Findings gained: %u. Lost: %u, of which decided: %u."), trial->impact->n_gained,
                trial->impact->n_lost, trial->n_decided_lost);

  if (g_strcmp0 (trial->text, tg_snapshot_get_plan_text (trial->before)) == 0
      && !is_merged (trial->before)
      && (invocation->signer == NULL || tg_blinded_names_is_empty (trial->lifted)))
    tg_warn_line (_ ("This is the case's plan already."));
  else if (is_dry_run)
    tg_warn_line (_ ("Nothing was applied."));
  else if (tg_case_apply_plan (invocation->opened, trial, revision, invocation->signer, error))
    say_applied (invocation, trial);
  else
    return FALSE;
  return TRUE;
}

static gboolean
run_set (TgInvocation *invocation, GError **error)
{
  const char *path = invocation->arguments[2];
  g_autofree char *text = tg_plan_read_file (path, encoding, error);
  g_autofree char *name = g_filename_display_basename (path);

  return text != NULL
         && try_and_apply (invocation,
                           &(TgPlanRevision){ text, TG_PLAN_IMPORTED, name, comment, NULL }, error);
}

/* The ids of the checks that it lets run, or turns off. */
static char *
dup_gain (const TgQuestion *question)
{
  GString *ids = g_string_new (NULL);

  for (guint i = 0; i < question->gains->len; i++)
    g_string_append_printf (ids, "%s%s", i > 0 ? ";" : "",
                            ((const TgCheck *) question->gains->pdata[i])->id);
  return g_string_free (ids, FALSE);
}

/* People read a name before its code. Programs find the columns where they have always been. */
static gboolean
list_proposals (const TgInvocation *invocation, const TgDraft *draft, GError **error)
{
  const gboolean name_leads = invocation->format == TG_TABLE_FORMAT_TERMINAL;
  const TgTableColumn columns[] = {
    { .name = "number", .type = TG_TABLE_COUNT },
    { .name = "section" },
    { .name = name_leads ? "name" : "key" },
    { .name = name_leads ? "key" : "value" },
    { .name = name_leads ? "value" : "source" },
    { .name = name_leads ? "source" : "reason" },
    { .name = name_leads ? "reason" : "name" },
    { .name = "gain" },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < draft->proposals->len; i++)
    {
      const TgProposal *proposal = g_ptr_array_index (draft->proposals, i);
      const char *reason = tg_proposal_get_reason (proposal);

      tg_table_add_count (table, i + 1);
      tg_table_add (table, proposal->section);
      if (name_leads)
        tg_table_take (table, tg_draft_dup_names (draft, proposal));
      tg_table_add (table, proposal->key);
      tg_table_add (table, proposal->value);
      tg_table_add (table, tg_proposal_source_get_name (proposal->source));
      tg_table_add (table, reason);
      if (!name_leads)
        tg_table_take (table, tg_draft_dup_names (draft, proposal));
      tg_table_take (table, dup_gain (tg_draft_find_question (draft, proposal)));
    }
  for (guint i = 0; i < draft->notes->len; i++)
    tg_table_take_note (table, g_strdup (tg_messages_get_text (draft->notes, i)));
  return tg_invocation_list (invocation, table, error);
}

static gboolean
read_number (const char *text, guint count, guint64 *number, GError **error)
{
  return g_ascii_string_to_unsigned (text, 10, 1, MAX (count, 1), number, NULL) && count > 0
             ? TRUE
             : tg_fail_usage (error, _ ("“%s” is not the number of one of the %u proposals."), text,
                              count);
}

/* @list is "all", or numbers and ranges: "1,4-7". */
static gboolean
mark (gboolean *marks, guint count, const char *list, gboolean mark_as, GError **error)
{
  g_auto (GStrv) ranges = g_strsplit (list != NULL ? list : "", ",", -1);

  for (GStrv range = ranges; *range != NULL; range++)
    {
      g_auto (GStrv) ends = g_strsplit (*range, "-", 2);
      guint64 first = 1;
      guint64 last = count;

      if (!g_str_equal (*range, "all")
          && (!read_number (ends[0] != NULL ? ends[0] : "", count, &first, error)
              || !read_number (ends[1] != NULL ? ends[1] : ends[0], count, &last, error)))
        return FALSE;
      if (first > last && count > 0)
        return tg_fail_usage (error, _ ("The range “%s” runs backwards."), *range);
      for (; first <= last; first++)
        marks[first - 1] = mark_as;
    }
  return TRUE;
}

static gboolean
take_edits (const GPtrArray *proposals, gboolean *marks, GError **error)
{
  for (GStrv edit = edits; edit != NULL && *edit != NULL; edit++)
    {
      g_auto (GStrv) parts = g_strsplit (*edit, "=", 2);
      guint64 number;

      if (g_strv_length (parts) < 2 || *parts[1] == '\0')
        return tg_fail_usage (error,
                              _ ("--edit takes a proposal's number and a value, as in 7=28;3."));
      if (!read_number (parts[0], proposals->len, &number, error))
        return FALSE;
      tg_proposal_edit (proposals->pdata[number - 1], parts[1]);
      marks[number - 1] = TRUE;
    }
  return TRUE;
}

static gboolean
accept_proposals (TgInvocation *invocation, const GPtrArray *proposals, GError **error)
{
  g_autofree gboolean *marks = g_new0 (gboolean, proposals->len + 1);
  g_autoptr (GPtrArray) chosen = g_ptr_array_new ();
  g_autoptr (TgPlanText) plan = tg_plan_text_new (tg_snapshot_get_plan_text (invocation->snapshot));
  g_autofree char *text = NULL;

  if (!mark (marks, proposals->len, accepted, TRUE, error) || !take_edits (proposals, marks, error)
      || !mark (marks, proposals->len, rejected, FALSE, error))
    return FALSE;
  for (guint i = 0; i < proposals->len; i++)
    if (marks[i])
      {
        g_ptr_array_add (chosen, proposals->pdata[i]);
        tg_proposal_apply (proposals->pdata[i], plan);
      }
  if (chosen->len == 0)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("No proposal is accepted, so nothing was applied."));
  text = tg_plan_text_to_string (plan);
  return try_and_apply (invocation,
                        &(TgPlanRevision){ text, TG_PLAN_DRAFTED, NULL, comment, chosen }, error);
}

static gboolean
run_draft (TgInvocation *invocation, GError **error)
{
  g_autoptr (TgDraft) draft = tg_snapshot_draft_plan (
      invocation->snapshot, tg_snapshot_get_plan_text (invocation->snapshot), error);

  if (draft == NULL)
    return FALSE;
  return accepted != NULL || rejected != NULL || edits != NULL
             ? accept_proposals (invocation, draft->proposals, error)
             : list_proposals (invocation, draft, error);
}

static gboolean
run_plan (TgInvocation *invocation, GError **error)
{
  const gboolean asks_version = version_number != 0;
  const gboolean asks_change = is_dry_run || comment != NULL;
  const gboolean asks_choice = accepted != NULL || rejected != NULL || edits != NULL;
  const struct
  {
    const char *name;
    guint n_arguments;
    gboolean has_stray_option;
    gboolean (*run) (TgInvocation *invocation, GError **error);
  } actions[] = {
    { "show", 2, asks_change || asks_choice, run_show },
    { "export", 2, asks_change || asks_choice, run_export },
    { "history", 2, asks_version || asks_change || asks_choice, run_history },
    { "set", 3, asks_version || asks_choice, run_set },
    { "draft", 2, asks_version, run_draft },
  };
  const char *name = invocation->arguments[1] != NULL ? invocation->arguments[1] : "show";

  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    if (g_str_equal (actions[i].name, name)
        && MAX (g_strv_length ((GStrv) invocation->arguments), 2) == actions[i].n_arguments)
      return actions[i].has_stray_option
                 ? tg_fail_usage (error, _ ("One of these options does not go with “%s”."), name)
                 : actions[i].run (invocation, error);
  return tg_fail_usage (error,
                        _ ("After the case, give show, export, history, draft or set FILE."));
}

const TgCommand tg_command_plan = {
  "plan",
  "CASE [show | export | history | set FILE | draft]",
  N_ ("Show, change or draft the review plan"),
  "  trailglass-cli plan study.trailglass export --output plan.ini\n"
  "  trailglass-cli plan study.trailglass set plan.ini --dry-run\n"
  "  trailglass-cli plan study.trailglass draft\n"
  "  trailglass-cli plan study.trailglass draft --accept all --reject 3 --edit '9=28;3'\n",
  1,
  3,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_LISTS,
  (const GOptionEntry[]){
      { "version", 0, 0, G_OPTION_ARG_INT, &version_number,
        N_ ("Show or export an earlier version"), "N" },
      { "dry-run", 0, 0, G_OPTION_ARG_NONE, &is_dry_run,
        N_ ("Give the changes and their impact, and apply nothing"), NULL },
      { "encoding", 0, 0, G_OPTION_ARG_STRING, &encoding,
        N_ ("The encoding of a plan that is not Unicode"), "E" },
      { "comment", 0, 0, G_OPTION_ARG_STRING, &comment, N_ ("Say in the log why the plan changes"),
        "TEXT" },
      { "accept", 0, 0, G_OPTION_ARG_STRING, &accepted, N_ ("Apply these proposals: all, or 1,4-7"),
        "LIST" },
      { "reject", 0, 0, G_OPTION_ARG_STRING, &rejected, N_ ("Leave these proposals out"), "LIST" },
      { "edit", 0, 0, G_OPTION_ARG_STRING_ARRAY, &edits, N_ ("Apply a proposal with another value"),
        "N=VALUE" },
      G_OPTION_ENTRY_NULL,
  },
  run_plan,
};
