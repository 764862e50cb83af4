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

const char *const quirk_names[N_QUIRKS] = {
  "None",
  "Times to the minute",
  "Dates without times",
  "Some sites' data loaded under a coordinator's account",
  "Some sites sign a visit in one action",
  "Sites of 5 to 200 subjects",
  "Some sites weigh in pounds, with no unit written",
  "Some sites write decimal commas, and some part thousands",
  "Other weekends, and six-day weeks",
  "Reasons from a list, translated at some sites",
  "A weekly diary with a shared reminder, at unequal sites",
  "Each subject's dates shifted",
  "Scales from 0 to 10",
  "Counts that are mostly zero",
};

typedef struct
{
  GRand *random;
  GString *out;
  guint number;
  Habit habit;
  Quirk quirk;
  double typing, reading, lag, change_rate, own_wording, punctuality, health;
} Site;

/* For a quirk that only some sites have. */
static gboolean
has_quirk (const Site *site, Quirk quirk)
{
  return site->quirk == quirk && site->number % 10 == 3;
}

static int
get_shift (const Site *site, guint subject)
{
  return site->quirk == QUIRK_SHIFTED_DATES
             ? (int) ((site->number * 37 + subject) * 2654435761U >> 24)
             : 0;
}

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
  const gint64 step = site->quirk == QUIRK_MINUTES ? 60 : 1;
  g_autofree char *time = tg_time_to_string ((day + get_shift (site, subject)) * G_TIME_SPAN_DAY
                                             + (gint64) seconds / step * step * G_TIME_SPAN_SECOND);
  va_list arguments;

  g_string_append_printf (site->out, "%.*s,S%u,%u-%u,u%u,", site->quirk == QUIRK_DAYS ? 10 : 99,
                          time, site->number, site->number, subject, site->number);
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
  guint wording = is_usual ? site->number : g_rand_int (site->random) % 600;

  if (site->quirk == QUIRK_PICK_LISTS && !(is_usual && site->habit == HABIT_ONE_REASON))
    wording =
        650 + 5 * has_quirk (site, QUIRK_PICK_LISTS) + (happens (site, 0.75) ? 0 : 1 + wording % 3);

  if (happens (site, is_lowered ? 0.4 : site->change_rate))
    add_event (site, subject, visit, day + 3, 40000,
               "VS,%s,ITEM_VALUE_MODIFIED,%d,%d,Because %c%c,CRC", item, value,
               is_lowered || happens (site, 0.5) ? value - step : value + step, 'a' + wording / 26,
               'a' + wording % 26);
}

/* What some quirks measure besides, for a subject who lies @level SDs above the mean. */
static void
add_quirky_values (const Site *site, guint subject, int visit, TgDay day, double level)
{
  for (int item = 0; item < 3; item++)
    {
      const double z = 0.85 * level + 0.5 * draw_normal (site->random);
      g_autofree char *value = NULL;

      if (site->quirk == QUIRK_UNITS)
        value =
            g_strdup_printf ("%.1f", (78 + 14 * z) * (has_quirk (site, QUIRK_UNITS) ? 2.2046 : 1));
      else if (site->quirk == QUIRK_COMMAS)
        value = g_strdup_printf (item > 0 ? "%.3f" : "%.0f", (item > 0 ? 1.3 : 1300) * exp (z / 2));
      else if (site->quirk == QUIRK_SCALES)
        value = g_strdup_printf ("%.0f", fabs (CLAMP (3 + 3 * z, 0, 10)));
      else
        value = g_strdup_printf ("%.0f", level < item - 1.5 ? 0 : floor (exp (1.2 * z + 1 - item)));
      if (has_quirk (site, QUIRK_COMMAS) && item == 0 && strlen (value) == 4)
        {
          g_autofree char *plain = value;

          value = g_strdup_printf ("%.1s,%s", plain, plain + 1);
        }
      if (has_quirk (site, QUIRK_COMMAS))
        g_strdelimit (value, ".", ',');
      add_event (site, subject, visit, day, 70000, "XS,X%d,ITEM_VALUE_ENTERED,,\"%s\",,CRC", item,
                 value);
    }
}

/* The days from Monday are those that it works: to Friday or Saturday, or from Saturday or Sunday.
 */
static TgDay
move_to_working_day (const Site *site, TgDay day)
{
  static const char *const weeks[] = { "1111100", "1111110", "1111001", "1110011" };
  const char *week = weeks[site->number % 10 == 3 ? 1 + site->number / 10 % 3 : 0];

  while (week[(day - FIRST_MONDAY) % 7] == '0')
    day += g_rand_int_range (site->random, 1, 6);
  return day;
}

static void
add_visit (const Site *site, guint subject, int visit, TgDay held, TgDay entered)
{
  static const char *const items[] = { "SYSBP", "DIABP", "PULSE" };
  g_autofree char *date = tg_time_to_string ((held + get_shift (site, subject)) * G_TIME_SPAN_DAY);
  const double began = g_rand_double_range (site->random, 28000, 60000);
  const gboolean is_loaded = has_quirk (site, QUIRK_LOADS);
  double seconds = is_loaded ? 3600 + subject + visit / 5.0 : began;

  add_event (site, subject, visit, entered, seconds, "SV,DATE,ITEM_VALUE_ENTERED,,%.10s,,CRC",
             date);
  for (gsize i = 0; i < G_N_ELEMENTS (items); i++)
    {
      const int value = g_rand_int_range (site->random, 70, 150);

      seconds += is_loaded ? 0 : 1 + vary (site, site->typing, 0.6);
      add_event (site, subject, visit, entered, seconds, "VS,%s,ITEM_VALUE_ENTERED,,%d,,CRC",
                 items[i], value);
      add_change (site, subject, visit, entered, items[i], value);
    }
  add_event (site, subject, visit, entered + 9, began, "SV,,DATA_SIGNED,,,,PI");
  add_event (
      site, subject, visit, entered + 9,
      began + (has_quirk (site, QUIRK_BATCH_SIGNING) ? 0 : 1 + vary (site, site->reading, 0.6)),
      "VS,,DATA_SIGNED,,,,PI");
}

static void
add_subject (const Site *site, guint subject)
{
  const TgDay first = FIRST_MONDAY + 7 * g_rand_int_range (site->random, 3, 30)
                      + g_rand_int_range (site->random, 0, 5);
  const gboolean measures_more =
      site->quirk == QUIRK_UNITS || site->quirk == QUIRK_COMMAS || site->quirk >= QUIRK_SCALES;
  const double level = measures_more ? 0.25 * site->health + draw_normal (site->random) : 0;

  for (int visit = 0; visit < N_VISITS; visit++)
    {
      const gboolean is_exact =
          visit == 0 || site->habit == HABIT_EXACT_DAYS || happens (site, site->punctuality);
      const TgDay due = first + visit * DAYS_APART + (is_exact ? 0 : happens (site, 0.5) ? 1 : -1);
      const TgDay held =
          site->quirk == QUIRK_WEEKENDS ? move_to_working_day (site, due + (int) subject % 7) : due;
      const TgDay entered = has_quirk (site, QUIRK_LOADS) ? FIRST_MONDAY + 400
                            : site->habit == HABIT_BURSTS
                                ? first + N_VISITS * DAYS_APART
                                : held + (int) vary (site, site->lag, 0.9);

      add_visit (site, subject, visit, held, entered);
      if (measures_more)
        add_quirky_values (site, subject, visit, entered, level);
    }
}

/* A reminder reaches every patient at eight in the evening. */
static void
add_diaries (const Site *site, guint n_subjects)
{
  const int step = site->quirk == QUIRK_WEEKLY_REMINDER ? 7 : 1;

  for (TgDay day = FIRST_MONDAY; day < FIRST_MONDAY + N_DIARY_DAYS * step; day += step)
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
  return simulate_quirky_trail (seed, n_sites, habit, QUIRK_NONE);
}

TgStudy *
simulate_quirky_trail (guint32 seed, guint n_sites, Habit habit, Quirk quirk)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) out =
      g_string_new ("timestamp,site,subject,user,visit,form_repeat,form,item,type,"
                    "old_value,new_value,reason,role\n");
  g_autoptr (TgPlan) plan = tg_plan_parse (PLAN, "plan.ini", NULL);
  g_autoptr (TgTrail) trail = NULL;

  for (guint number = 0; number < n_sites; number++)
    {
      Site site = { .random = random, .out = out, .number = number, .quirk = quirk };
      const gboolean is_unequal = quirk == QUIRK_UNEQUAL_SITES || quirk == QUIRK_WEEKLY_REMINDER;
      const guint n_subjects =
          number == 0
              ? 16
              : 5 + (guint) fmin (195, is_unequal ? vary (&site, 4, 1.6) : vary (&site, 8, 0.5));

      site.habit = number == 0 ? habit : HABIT_NONE;
      site.typing = vary (&site, site.habit == HABIT_FAST_ENTRY ? 3 : 15, 0.25);
      site.reading = vary (&site, site.habit == HABIT_FAST_SIGNING ? 4 : 40, 0.3);
      site.lag = vary (&site, 5, 0.4);
      site.change_rate = vary (&site, 0.14, 0.25);
      site.own_wording = g_rand_double_range (random, 0.05, 0.3);
      site.punctuality = g_rand_double_range (random, 0.25, 0.55);
      site.health = quirk != QUIRK_NONE ? draw_normal (random) : 0;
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
