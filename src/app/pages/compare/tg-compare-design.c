/* Two versions of the study's design. The scope narrows the subjects that are counted. */
#include "analysis/compare/tg-versions.h"
#include "app/pages/compare/tg-comparison.h"
#include "core/tg-i18n.h"

typedef struct
{
  GtkWidget *controls;
  GtkDropDown *choices[2];
  GPtrArray *versions;
} Design;

static void
build (TgComparison *self, GtkBuilder *builder)
{
  const GCallback restart = G_CALLBACK (tg_comparison_restart);

  *(Design *) tg_comparison_get_state (self) = (Design){
    .controls = tg_comparison_bind (self, builder, "controls", NULL, NULL),
    .choices = { tg_comparison_bind (self, builder, "from", "notify::selected", restart),
                 tg_comparison_bind (self, builder, "to", "notify::selected", restart) },
  };
}

static void
clear (gpointer state)
{
  g_clear_pointer (&((Design *) state)->versions, g_ptr_array_unref);
}

static void
reset (TgComparison *self, const TgStudy *study)
{
  Design *state = tg_comparison_get_state (self);
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  clear (state);
  state->versions = tg_versions_list (study->trail);
  for (guint i = 0; i < state->versions->len; i++)
    {
      const TgDesignEntry *version = state->versions->pdata[i];
      g_autofree char *name = tg_version_dup_name (state->versions, version);

      gtk_string_list_take (names, version->label != NULL && strstr (version->label, name) == NULL
                                       ? g_strdup_printf ("%s (%s)", version->label, name)
                                       : g_steal_pointer (&name));
    }
  gtk_widget_set_visible (state->controls, state->versions->len > 1);
  for (guint i = 0; i < G_N_ELEMENTS (state->choices) && state->versions->len > 1; i++)
    {
      gtk_drop_down_set_model (state->choices[i], G_LIST_MODEL (names));
      gtk_drop_down_set_selected (state->choices[i], state->versions->len - 2 + i);
    }
}

static gboolean
ask (TgComparison *self, TgComparisonJob *job, GError **error)
{
  const Design *state = tg_comparison_get_state (self);

  if (!tg_versions_check (state->versions, error))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (state->choices); i++)
    job->pair[i] = state->versions->pdata[gtk_drop_down_get_selected (state->choices[i])];
  return TRUE;
}

static gboolean
answer (TgComparisonJob *job, const TgProgress *progress, GError **error)
{
  job->sheet = tg_versions_compare (job->study, job->pair[0], job->pair[1], job->rows);
  return TRUE;
}

const TgComparisonKind tg_compare_design = {
  .name = "design",
  .title = N_ ("Design"),
  .explanation = N_ ("Two design versions, and the subjects affected"),
  .needs_rows = TRUE,
  .state_size = sizeof (Design),
  .build = build,
  .clear = clear,
  .reset = reset,
  .ask = ask,
  .answer = answer,
};
