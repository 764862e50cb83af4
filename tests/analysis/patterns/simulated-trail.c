#include "analysis/patterns/simulated-trail.h"

#include "analysis/patterns/simulated-trial.h"
#include "import/import-support.h"

#include <math.h>

#define N_VISITS 5
#define DAYS_APART 28
#define N_DIARY_DAYS 14
#define FIRST_MONDAY 19002
#define PLAN                                                                                       \
  "[items]\nvisit_date = DATE\n[roles]\npatient = Patient\n"                                       \
  "[schedule]\nV0 = 0;3\nV1 = 28;3\nV2 = 56;3\nV3 = 84;3\nV4 = 112;3\n"

const struct HabitNames habit_names[N_HABITS] = {
  { "No habit", NULL },
  { "Entry five times as fast", "entry-speed" },
  { "All visits of a subject entered on one day", "entry-speed" },
  { "One reason for four changes in five", "templated-reasons" },
  { "Two in five blood pressures lowered", "one-way-changes" },
  { "Diaries back to back on two days in three", "diaries-back-to-back" },
  { "Signing ten times as fast", "review-speed" },
  { "Every visit on the planned day", "schedule" },
};

typedef struct
{
  GRand *random;
  GString *out;
  guint number;
  Habit habit;
  double typing, reading, lag, change_rate, own_wording, punctuality;
} Site;

static double
vary (const Site *site, double usual, double log_sd)
{
  return usual * exp (log_sd * draw_normal (site->random));
}

static gboolean
happens (const Site *site, double share)
{
  return g_rand_double (site->random) < share;
}

/* The rest is the form, item, type, old and new value, reason and role. */
G_GNUC_PRINTF (6, 7)
static void
add_event (const Site *site, guint subject, int visit, TgDay day, double seconds, const char *rest,
           ...)
{
  g_autofree char *time =
      tg_time_to_string (day * G_TIME_SPAN_DAY + (gint64) seconds * G_TIME_SPAN_SECOND);
  va_list arguments;

  g_string_append_printf (site->out, "%s,S%u,%u-%u,u%u,", time, site->number, site->number, subject,
                          site->number);
  g_string_append_printf (site->out, visit >= 0 ? "V%d,," : ",%d,", visit >= 0 ? visit : day);
  va_start (arguments, rest);
  g_string_append_vprintf (site->out, rest, arguments);
  va_end (arguments);
  g_string_append_c (site->out, '\n');
}

static void
add_change (const Site *site, guint subject, int visit, TgDay day, const char *item, int value)
{
  const gboolean is_lowered = site->habit == HABIT_LOWERING && g_str_equal (item, "SYSBP");
  const int step = g_rand_int_range (site->random, 2, 12);
  const gboolean is_usual =
      happens (site, site->habit == HABIT_ONE_REASON ? 0.8 : site->own_wording);
  const guint wording = is_usual ? site->number : g_rand_int (site->random) % 600;

  if (happens (site, is_lowered ? 0.4 : site->change_rate))
    add_event (site, subject, visit, day + 3, 40000,
               "VS,%s,ITEM_VALUE_MODIFIED,%d,%d,Because %c%c,CRC", item, value,
               is_lowered || happens (site, 0.5) ? value - step : value + step, 'a' + wording / 26,
               'a' + wording % 26);
}

static void
add_visit (const Site *site, guint subject, int visit, TgDay held, TgDay entered)
{
  static const char *const items[] = { "SYSBP", "DIABP", "PULSE" };
  g_autofree char *date = tg_time_to_string (held * G_TIME_SPAN_DAY);
  const double began = g_rand_double_range (site->random, 28000, 60000);
  double seconds = began;

  add_event (site, subject, visit, entered, seconds, "SV,DATE,ITEM_VALUE_ENTERED,,%.10s,,CRC",
             date);
  for (gsize i = 0; i < G_N_ELEMENTS (items); i++)
    {
      const int value = g_rand_int_range (site->random, 70, 150);

      seconds += 1 + vary (site, site->typing, 0.6);
      add_event (site, subject, visit, entered, seconds, "VS,%s,ITEM_VALUE_ENTERED,,%d,,CRC",
                 items[i], value);
      add_change (site, subject, visit, entered, items[i], value);
    }
  add_event (site, subject, visit, entered + 9, began, "SV,,DATA_SIGNED,,,,PI");
  add_event (site, subject, visit, entered + 9, began + 1 + vary (site, site->reading, 0.6),
             "VS,,DATA_SIGNED,,,,PI");
}

static void
add_subject (const Site *site, guint subject)
{
  const TgDay first = FIRST_MONDAY + 7 * g_rand_int_range (site->random, 3, 30)
                      + g_rand_int_range (site->random, 0, 5);

  for (int visit = 0; visit < N_VISITS; visit++)
    {
      const gboolean is_exact =
          visit == 0 || site->habit == HABIT_EXACT_DAYS || happens (site, site->punctuality);
      const TgDay held = first + visit * DAYS_APART + (is_exact ? 0 : happens (site, 0.5) ? 1 : -1);

      add_visit (site, subject, visit, held,
                 site->habit == HABIT_BURSTS ? first + N_VISITS * DAYS_APART
                                             : held + (int) vary (site, site->lag, 0.9));
    }
}

/* A reminder reaches every patient at eight in the evening. */
static void
add_diaries (const Site *site, guint n_subjects)
{
  for (TgDay day = FIRST_MONDAY; day < FIRST_MONDAY + N_DIARY_DAYS; day++)
    {
      const gboolean is_batch = site->habit == HABIT_DIARIES && happens (site, 2.0 / 3);
      const double began = g_rand_double_range (site->random, 30000, 60000);

      for (guint subject = 0; subject < n_subjects; subject++)
        add_event (
            site, subject, -1, day, is_batch ? began + 70 * subject : 72000 + vary (site, 1500, 1),
            "DIARY,PAIN,ITEM_VALUE_ENTERED,,%d,,Patient", g_rand_int_range (site->random, 0, 6));
    }
}

TgStudy *
simulate_trail (guint32 seed, guint n_sites, Habit habit)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) out =
      g_string_new ("timestamp,site,subject,user,visit,form_repeat,form,item,type,"
                    "old_value,new_value,reason,role\n");
  g_autoptr (TgPlan) plan = tg_plan_parse (PLAN, "plan.ini", NULL);
  g_autoptr (TgTrail) trail = NULL;

  for (guint number = 0; number < n_sites; number++)
    {
      Site site = { .random = random, .out = out, .number = number };
      const guint n_subjects = number == 0 ? 16 : 5 + (guint) vary (&site, 8, 0.5);

      site.habit = number == 0 ? habit : HABIT_NONE;
      site.typing = vary (&site, site.habit == HABIT_FAST_ENTRY ? 3 : 15, 0.25);
      site.reading = vary (&site, site.habit == HABIT_FAST_SIGNING ? 4 : 40, 0.3);
      site.lag = vary (&site, 5, 0.4);
      site.change_rate = vary (&site, 0.14, 0.25);
      site.own_wording = g_rand_double_range (random, 0.05, 0.3);
      site.punctuality = g_rand_double_range (random, 0.25, 0.55);
      for (guint subject = 0; subject < n_subjects; subject++)
        add_subject (&site, subject);
      add_diaries (&site, n_subjects);
    }
  trail = import_read_text ("trail.csv", out->str);
  return tg_study_new (trail, plan);
}

guint
find_habit_site (const TgCohort *cohort)
{
  guint group = 0;

  while (!g_str_equal (tg_cohort_get_group (cohort, group)->key, "S0"))
    group++;
  return group;
}
