/* Lanes, bins, clocks, scopes and profiles of the timeline's model. */
#include "analysis/timeline/tg-timeline-path.h"
#include "analysis/timeline/tg-timeline.h"
#include "import/import-support.h"
#include "store/tg-query.h"

#define ZONES "site,timezone\nA,Europe/Berlin\nB,Asia/Kolkata\n"
#define PROFILE                                                                                    \
  "timestamp,site,subject,visit,form,group_repeat,item,type,new_value,user,metadata_version\n"     \
  "2024-01-02T10:00:00Z,A,S1,,,,,CONSENT_SIGNED,,crc,1\n"                                          \
  "2024-01-09T10:00:00Z,A,S1,V1,SV,,SVDAT,ITEM_VALUE_ENTERED,2024-01-03,crc,1\n"                   \
  "2024-01-09T10:01:00Z,A,S1,V1,VS,,HR,ITEM_VALUE_ENTERED,60,crc,1\n"                              \
  "2024-01-09T10:02:00Z,A,S1,V1,VS,,DRUG,ITEM_VALUE_ENTERED,20,crc,1\n"                            \
  "2024-01-09T10:03:00Z,A,S1,V1,EX,,EXSTDAT,ITEM_VALUE_ENTERED,2024-01-04,crc,1\n"                 \
  "2024-02-01T10:00:00Z,A,S1,V1,VS,,HR,ITEM_VALUE_MODIFIED,66,crc,2\n"                             \
  "2024-02-02T10:00:00Z,A,S1,LOG,AE,1,AETERM,ITEM_VALUE_ENTERED,Rash,crc,2\n"                      \
  "2024-02-02T10:01:00Z,A,S1,LOG,AE,1,AESTDAT,ITEM_VALUE_ENTERED,2024-01,crc,2\n"                  \
  "2024-02-03T10:00:00Z,A,S1,LOG,AE,2,AETERM,ITEM_VALUE_ENTERED,Cough,crc,2\n"                     \
  "2024-02-04T10:00:00Z,A,S1,LOG,CM,1,CMTRT,ITEM_VALUE_ENTERED,Aspirin,crc,2\n"                    \
  "2024-02-04T10:01:00Z,A,S1,LOG,CM,1,CMSTDAT,ITEM_VALUE_ENTERED,2024-01-20,crc,2\n"               \
  "2024-02-04T10:02:00Z,A,S1,LOG,CM,1,CMENDAT,ITEM_VALUE_ENTERED,2024-01-25,crc,2\n"               \
  "2024-01-01T08:00:00Z,,,,,,crc,ROLE_ASSIGNED,Coordinator,admin,\n"                               \
  "2024-02-02T08:00:00Z,,,,,,crc,ROLE_REVOKED,Coordinator,admin,\n"                                \
  "never,A,S1,V1,VS,,HR,QUERY_CREATED,,crc,\n"
#define PLAN                                                                                       \
  "[study]\ndatabase_lock = 2024-03-01T00:00:00Z\n[items]\nvisit_date = SV.SVDAT\n"                \
  "blinded = VS.DRUG\n[forms]\nmeasurements = VS\n"

static const TgTimeRange always = { -TG_TIME_EVER, TG_TIME_EVER };

static TgStudy *
read_study (const char *events, const char *users)
{
  g_autoptr (TgTrail) first = import_read_text ("events.csv", events);
  g_autoptr (TgTrail) zoned = import_add_text (first, "sites.csv", ZONES);
  g_autoptr (TgTrail) trail =
      users != NULL ? import_add_text (zoned, "users.csv", users) : tg_trail_ref (zoned);
  g_autoptr (TgPlan) plan = tg_plan_parse (PLAN, "plan.ini", NULL);

  return tg_study_new (trail, plan);
}

static TgTimeline *
build (TgStudy *study, const TgFilter *filter, TgTimelineOptions options)
{
  g_autoptr (GArray) rows = tg_trail_select (study->trail, filter, NULL);

  return tg_timeline_new (study, filter, rows, NULL, &options);
}

/* Three sites' events over a year, many of them in the night when Berlin's clocks go back. */
static TgStudy *
make_random_study (void)
{
  g_autoptr (GString) csv = g_string_new ("timestamp,site,user,type\n");
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  const TgTime clocks_back = (TgTime) 1729990800 * G_TIME_SPAN_SECOND;

  for (guint i = 0; i < 3000; i++)
    {
      const int reach = i % 3 == 0 ? 7200 : 250 * 86400;

      tg_time_append (csv,
                      clocks_back + g_rand_int_range (random, -reach, reach) * G_TIME_SPAN_SECOND);
      g_string_append_printf (
          csv, ",%c,u%d,%s\n", 'A' + g_rand_int_range (random, 0, 3),
          g_rand_int_range (random, 0, 4),
          tg_event_type_get_name ((TgEventType) g_rand_int_range (random, 0, TG_N_EVENT_TYPES)));
    }
  return read_study (csv->str, NULL);
}

static void
assert_bins (const TgTimeline *timeline, const TgLane *lane, const GArray *edges)
{
  const TgStudy *study = timeline->study;
  g_autofree TgBin *bins = tg_lane_bin (lane, study->events, edges);
  g_autofree TgBin *expected = g_new0 (TgBin, edges->len);
  guint n_events = 0;

  for (TgRow row = 0; row < study->events->n_rows; row++)
    if (lane->key == NULL
        || g_str_equal (lane->key, tg_trail_get_text (study->trail, row, timeline->column)))
      {
        const TgTime time = timeline->site_time ? tg_trail_get_local_time (study->trail, row)
                                                : study->events->times[row];
        guint bin = 0;

        while (g_array_index (edges, TgTime, bin + 1) <= time)
          bin++;
        expected[bin].counts[tg_event_type_get_kind (tg_events_get_type (study->events, row))]++;
        n_events++;
      }
  g_assert_cmpmem (bins, edges->len * sizeof (TgBin), expected, edges->len * sizeof (TgBin));
  g_assert_cmpuint (lane->n_events, ==, n_events);
}

static void
test_bins_lose_nothing (void)
{
  g_autoptr (TgStudy) study = make_random_study ();
  g_autoptr (TgFilter) filter = tg_filter_new ();

  for (int site_time = 0; site_time < 2; site_time++)
    for (TgTime length = G_TIME_SPAN_DAY; length < 1000 * G_TIME_SPAN_DAY; length *= 5)
      {
        g_autoptr (TgTimeline) timeline = build (
            study, filter, (TgTimelineOptions){ .column = TG_COLUMN_USER, .site_time = site_time });
        g_autoptr (GArray) edges =
            tg_time_step_cut (tg_time_step_find ((double) length), timeline->extent);

        g_assert_cmpuint (timeline->lanes->len, ==, 4);
        g_assert_cmpint (timeline->mixes_clocks, ==, site_time);
        assert_bins (timeline, timeline->all, edges);
        for (guint i = 0; i < timeline->lanes->len; i++)
          assert_bins (timeline, timeline->lanes->pdata[i], edges);
      }
}

static void
assert_scope (const TgTimeline *timeline, const TgLane *lane, TgKinds kinds, TgTimeRange range)
{
  const TgStudy *study = timeline->study;
  g_autoptr (TgFilter) scope = tg_timeline_dup_scope (timeline, lane, kinds, range);
  g_autoptr (GArray) rows = tg_trail_select (study->trail, scope, NULL);
  g_autoptr (GArray) list = tg_lane_list (lane, study->events, kinds, range);

  g_assert_cmpuint (list->len, >, 0);
  g_assert_cmpuint (rows->len, ==, list->len);
  TG_FOR_EACH (const TgLaneEvent, event, list)
    {
      gboolean is_selected = FALSE;

      TG_FOR_EACH (const TgRow, row, rows)
        is_selected |= *row == event->row;
      g_assert_true (is_selected);
    }
}

/* Berlin's clocks show 02:00 to 02:30 twice that night. */
static void
test_a_part_is_a_scope (void)
{
  const TgTime two = (TgTime) 1729994400 * G_TIME_SPAN_SECOND;
  const TgTimeRange range = { two, two + 30 * G_TIME_SPAN_MINUTE };
  g_autoptr (TgStudy) study = make_random_study ();
  g_autoptr (TgFilter) filter = tg_filter_new ();

  for (int site_time = 0; site_time < 2; site_time++)
    {
      g_autoptr (TgTimeline) timeline = build (
          study, filter, (TgTimelineOptions){ .column = TG_COLUMN_SITE, .site_time = site_time });

      assert_scope (timeline, timeline->all, TG_KINDS_EVENTS, range);
      assert_scope (timeline, timeline->lanes->pdata[0], TG_KINDS_EVENTS, range);
      assert_scope (timeline, timeline->lanes->pdata[0], TG_KINDS_OF (TG_KIND_WARNING), range);
      assert_scope (timeline, timeline->lanes->pdata[1], TG_KINDS_OF (TG_KIND_DELETION), always);
    }
}

static void
test_steps (void)
{
  static const struct
  {
    TgTime days, from;
    const char *first;
  } cases[] = { { 7, 19786, "2024-03-04 to 2024-03-10" },
                { 7, 19785, "2024-02-26 to 2024-03-03" },
                { 30, 19770, "2024-02-01 to 2024-02-29" },
                { 90, -1, "1969-10-01 to 1969-12-31" },
                { 1, -1, "1969-12-31" } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const TgTime from = cases[i].from * G_TIME_SPAN_DAY + 5;
      g_autoptr (GString) text = g_string_new (NULL);
      g_autoptr (GArray) edges =
          tg_time_step_cut (tg_time_step_find ((double) (cases[i].days * G_TIME_SPAN_DAY)),
                            (TgTimeRange){ from, from + 1 });

      g_assert_cmpuint (edges->len, ==, 2);
      tg_time_range_append (text, (TgTimeRange){ g_array_index (edges, TgTime, 0),
                                                 g_array_index (edges, TgTime, 1) });
      g_assert_cmpstr (text->str, ==, cases[i].first);
    }
}

static char *
list_lanes (const TgTimeline *timeline, guint count)
{
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < count; i++)
    {
      const TgLane *lane = timeline->lanes->pdata[i];

      g_string_append_printf (out, "%s|%u|%s", lane->title, lane->n_events,
                              lane->note != NULL ? lane->note : "");
      if (lane->facts != NULL)
        TG_FOR_EACH (const TgFact, fact, lane->facts)
          g_string_append_printf (out, "|%s: %s (%s)", tg_fact_kind_get_label (fact->kind),
                                  fact->label, fact->dates);
      g_string_append_c (out, '\n');
    }
  return g_string_free (out, FALSE);
}

static void
test_subject_profile (void)
{
  g_autoptr (TgStudy) study = read_study (PROFILE, NULL);
  g_autoptr (TgFilter) filter = tg_filter_new ();

  tg_path_set (filter, TG_COLUMN_SUBJECT, "S1");
  g_autoptr (TgTimeline) timeline =
      build (study, filter, (TgTimelineOptions){ .column = TG_LANES_AUTOMATIC });

  assert_listing (list_lanes (timeline, timeline->lanes->len),
                  "Visits|1||Visit: V1 (2024-01-03)\n"
                  "Consent and status|1||Consent: Consented (2024-01-02)\n"
                  "Dosing|1||Dose:  (2024-01-04)\n"
                  "Rash|2|Adverse event|Adverse event: Rash (2024-01-01 to 2024-01-31)\n"
                  "Cough|1|Adverse event, undated\n"
                  "Aspirin|3|Medication|Medication: Aspirin (2024-01-20 to 2024-01-25)\n"
                  "HR|2|Measurement|Earlier value: 60 (2024-01-03)|Value: 66 (2024-01-03)\n"
                  "V1|5|\nLOG|6|\nNot stated|1|\n");
  g_assert_cmpuint (timeline->n_undated, ==, 1);
  g_assert_cmpuint (timeline->measurable->len, ==, 1);
  assert_scope (timeline, timeline->lanes->pdata[3], TG_KINDS_EVENTS, always);

  /* The visit's day began in Berlin an hour before it did in UTC. */
  const TgLane *visits = timeline->lanes->pdata[0];
  g_autofree char *start = tg_time_to_string (g_array_index (visits->facts, TgFact, 0).range.from);
  g_assert_cmpstr (start, ==, "2024-01-02T23:00:00Z");
}

static void
test_users_and_landmarks (void)
{
  g_autoptr (TgStudy) study = read_study (PROFILE, "user,role,site,authorized_from,authorized_to\n"
                                                   "crc,CRC,A,2024-01-01,2024-01-31\n"
                                                   "crc,CRC,B,2024-01-01,2024-01-31\n");
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (TgTimeline) timeline =
      build (study, filter, (TgTimelineOptions){ .column = TG_COLUMN_USER });
  g_autoptr (GString) landmarks = g_string_new (NULL);

  assert_listing (list_lanes (timeline, 2),
                  "admin|2|Not in the users table\n"
                  "crc|12||Authorised: CRC at sites A, B (2024-01-01 to 2024-01-31)"
                  "|Role held: Coordinator (2024-01-01 08:00:00 to 2024-02-02 08:00:00)\n");
  TG_FOR_EACH (const TgLandmark, landmark, timeline->landmarks)
    {
      g_string_append_printf (landmarks, "%s ", landmark->label);
      tg_time_append (landmarks, landmark->time);
      g_string_append_c (landmarks, '\n');
    }
  g_assert_cmpstr (landmarks->str, ==,
                   "Design 2 2024-02-01T10:00:00Z\nDatabase lock 2024-03-01T00:00:00Z\n");
}

static void
test_drill_path (void)
{
  static const struct
  {
    TgColumn column;
    const char *key;
  } steps[] = { { TG_COLUMN_SITE, "A" },      { TG_COLUMN_SUBJECT, "S1" },
                { TG_COLUMN_VISIT, "LOG" },   { TG_COLUMN_FORM, "AE" },
                { TG_COLUMN_ITEM, "AETERM" }, { TG_COLUMN_GROUP_REPEAT, "2" },
                { TG_COLUMN_USER, "crc" } };
  g_autoptr (TgStudy) study = read_study (PROFILE, NULL);
  g_autoptr (TgFilter) filter = tg_filter_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    {
      g_autoptr (TgTimeline) timeline =
          build (study, filter, (TgTimelineOptions){ .column = TG_LANES_AUTOMATIC });

      g_assert_cmpint (timeline->column, ==, steps[i].column);
      tg_path_set (filter, steps[i].column, steps[i].key);
    }
  tg_path_cut (filter, 2);
  g_assert_cmpstr (tg_path_get (filter, TG_COLUMN_SITE), ==, "A");
  g_assert_null (tg_path_get (filter, TG_COLUMN_SUBJECT));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/timeline/bins-lose-nothing", test_bins_lose_nothing);
  g_test_add_func ("/timeline/a-part-is-a-scope", test_a_part_is_a_scope);
  g_test_add_func ("/timeline/steps", test_steps);
  g_test_add_func ("/timeline/subject-profile", test_subject_profile);
  g_test_add_func ("/timeline/users-and-landmarks", test_users_and_landmarks);
  g_test_add_func ("/timeline/drill-path", test_drill_path);
  return g_test_run ();
}
