/* The sample study's sites, schedule, forms, staff and review plan. */
#include "sample/tg-sample-private.h"

/* clang-format off */
const TgSampleSite tg_sample_sites[TG_SAMPLE_N_SITES] = {
  /*                                           size lag pace change round event */
  { "201", "Boston",   "US", "America/New_York",   6, 3, 19, 0.025, 0.05, 0.28, TG_SAMPLE_HONEST },
  { "202", "Leipzig",  "DE", "Europe/Berlin",      6, 2, 24, 0.020, 0.00, 0.22, TG_SAMPLE_HONEST },
  { "203", "Osaka",    "JP", "Asia/Tokyo",         7, 2, 28, 0.012, 0.00, 0.17, TG_SAMPLE_HONEST },
  { "204", "Kraków",   "PL", "Europe/Warsaw",      8, 4, 21, 0.140, 0.10, 0.20, TG_SAMPLE_HONEST },
  { "205", "Denver",   "US", "America/Denver",     5, 5, 17, 0.030, 0.12, 0.26, TG_SAMPLE_HONEST },
  { "206", "Pune",     "IN", "Asia/Kolkata",       7, 4, 23, 0.025, 0.18, 0.18, TG_SAMPLE_HONEST },
  { "207", "Valencia", "ES", "Europe/Madrid",      6, 5, 26, 0.035, 0.15, 0.21, TG_SAMPLE_HONEST },
  { "208", "Adelaide", "AU", "Australia/Adelaide", 5, 3, 18, 0.020, 0.03, 0.30, TG_SAMPLE_HONEST },
  { "209", "Tampa",    "US", "America/New_York",   8, 3, 20, 0.010, 0.08, 0.19, TG_SAMPLE_INVENTS_VALUES },
  { "210", "Leeds",    "GB", "Europe/London",      6, 4, 25, 0.028, 0.07, 0.24, TG_SAMPLE_FILLS_IN_DIARIES },
};
/* clang-format on */

const TgSampleVisit tg_sample_visits[TG_SAMPLE_N_VISITS] = {
  { "SCR", "Screening", 0 }, { "BASE", "Baseline", 14 }, { "WK4", "Week 4", 42 },
  { "WK8", "Week 8", 70 },   { "WK16", "Week 16", 126 }, { "WK24", "Week 24", 182 },
};

#define MEASURED(key, label, mean, sd, stability, link)                                            \
  {                                                                                                \
    key, label, TG_SAMPLE_NUMBER, mean, sd, stability, link                                        \
  }
#define SCORED(key, label, link)                                                                   \
  {                                                                                                \
    key, label, TG_SAMPLE_SCORE, 2, 1, 0.5, link                                                   \
  }
#define ANSWERED(key, label, is_yes)                                                               \
  {                                                                                                \
    key, label, TG_SAMPLE_YES_NO, is_yes, 0, 0, 0                                                  \
  }
#define NOTED(key, label, kind)                                                                    \
  {                                                                                                \
    key, label, TG_SAMPLE_##kind, 0, 0, 0, 0                                                       \
  }

const TgSampleForm tg_sample_forms[TG_SAMPLE_N_FORMS] = {
  { "SV", "Visit", "EDC", .items = { NOTED ("SVDAT", "Visit date", DATE) } },
  { "IE", "Eligibility", "EDC",
    .items = { ANSWERED ("IEAGE", "Aged 18 to 75", TRUE),
               ANSWERED ("IEASTHMA", "Asthma for a year or more", TRUE),
               ANSWERED ("IESMOKE", "Current smoker", FALSE) } },
  { "VS", "Vital signs", "EDC",
    .items = { MEASURED ("SYSBP", "Systolic pressure (mmHg)", 126, 14, 0.72, 0),
               MEASURED ("DIABP", "Diastolic pressure (mmHg)", 78, 9, 0.68, 0.68),
               MEASURED ("PULSE", "Pulse (per minute)", 74, 10, 0.65, 0.15),
               MEASURED ("RESP", "Breaths per minute", 16, 2, 0.5, 0.25) } },
  { "RE", "Spirometry", "EDC",
    .items = { MEASURED ("FEV1", "FEV1 (mL)", 2300, 480, 0.9, 0),
               MEASURED ("FVC", "FVC (mL)", 3650, 620, 0.9, 0.88),
               NOTED ("TRACE", "Trace number", SERIAL) } },
  { "AE", "Adverse event", "EDC",
    .items = { NOTED ("AETERM", "Event", TERM), NOTED ("AESTDAT", "Start date", DATE),
               NOTED ("AEAWDAT", "Date the site became aware", DATE),
               ANSWERED ("AESER", "Serious", FALSE) } },
  { "LB", "Central laboratory", "Lab",
    .items = { MEASURED ("EOS", "Eosinophils (per µL)", 380, 115, 0.6, 0),
               MEASURED ("IGE", "Total IgE (IU/mL)", 290, 90, 0.85, 0.3),
               NOTED ("TUBE", "Tube number", SERIAL) } },
  { "QS", "Symptom diary", "eCOA",
    .items = { SCORED ("NIGHT", "Woken at night", 0), SCORED ("WHEEZE", "Wheezing", 0.6),
               SCORED ("LIMIT", "Limited in activities", 0.6) } },
  { "PF", "Peak flow diary", "eCOA",
    .items = { MEASURED ("PEF", "Evening peak flow (L/min)", 370, 75, 0.85, 0) },
    .is_daily = TRUE },
};

void
tg_sample_append_sites (GString *out, guint n_subjects)
{
  g_string_append (out, "site,name,country,timezone\n");
  for (const TgSampleSite *site = tg_sample_sites; site < tg_sample_sites + TG_SAMPLE_N_SITES;
       site++)
    g_string_append_printf (out, "%s,%s %s,%s,%s\n", site->key, site->key, site->name,
                            site->country, site->zone);
}

void
tg_sample_append_users (GString *out, guint n_subjects)
{
  g_string_append (out, "user,role,site,authorized_from,authorized_to\n"
                        "monitor.1,Monitor,,2024-01-02,\n"
                        "datamanager.1,Data Manager,,2024-01-02,\n"
                        "admin.1,Administrator,,2024-01-02,\n"
                        "pharmacist.206,Pharmacist,206,2024-01-02,\n");
  for (const TgSampleSite *site = tg_sample_sites; site < tg_sample_sites + TG_SAMPLE_N_SITES;
       site++)
    g_string_append_printf (
        out, "pi.%s,Investigator,%s,2024-01-02,%s\ncrc.%s,Coordinator,%s,2024-01-02,\n", site->key,
        site->key, g_str_equal (site->key, "208") ? "2024-11-29" : "", site->key, site->key);
}

void
tg_sample_append_training (GString *out, guint n_subjects)
{
  g_string_append (out, "user,course,completed\n"
                        "monitor.1,EDC,2023-12-11\n"
                        "datamanager.1,EDC,2023-12-11\n"
                        "admin.1,EDC,2023-12-11\n");
  for (const TgSampleSite *site = tg_sample_sites; site < tg_sample_sites + TG_SAMPLE_N_SITES;
       site++)
    g_string_append_printf (out, "pi.%s,EDC,2023-12-14\ncrc.%s,EDC,2023-12-13\n", site->key,
                            site->key);
}

void
tg_sample_append_prohibited (GString *out, guint n_subjects)
{
  g_string_append (out, "prohibited_medication,synonyms\n"
                        "Propranolol,Inderal\n"
                        "Prednisone,Deltasone;Rayos\n");
}

void
tg_sample_append_edit_checks (GString *out, guint n_subjects)
{
  g_string_append (out, "edit_check,form,item,test_value,fires,message\n"
                        "IE-03,IE,IESMOKE,Y,Yes,Smokers are not eligible\n"
                        "IE-03,IE,IESMOKE,N,No,\n");
}

void
tg_sample_append_plan (GString *out, guint n_subjects)
{
  g_string_append (out, "[study]\n"
                        "name = " TG_SAMPLE_STUDY "\n\n"
                        "[items]\n"
                        "critical = RE.FEV1;AE.AESER\n"
                        "eligibility = IE.*\n"
                        "visit_date = SV.SVDAT\n"
                        "sae_flag = AE.AESER\n"
                        "sae_aware_date = AE.AEAWDAT\n");

  /* A larger study is for timing, and masking would add a second pass to all that it times. */
  if (n_subjects <= TG_SAMPLE_N_SUBJECTS)
    g_string_append (out, "blinded = LB.IGE\n\n[blinding]\nroles = Monitor\n");
  else
    g_string_append (out, "\n[blinding]\nopen_label = yes\n");
  g_string_append (out, "\n[forms]\n"
                        "questionnaires = QS\n"
                        "diaries = PF\n"
                        "procedures = RE\n"
                        "measurements = VS;RE\n\n"
                        "[users]\n"
                        "coordinator = temp.205\n\n"
                        "[roles]\n"
                        "investigator = Investigator\n"
                        "coordinator = Coordinator\n"
                        "monitor = Monitor\n"
                        "data_manager = Data Manager\n"
                        "patient = Participant\n"
                        "system = Interface\n\n"
                        "[schedule]\n");
  for (guint i = 0; i < TG_SAMPLE_N_VISITS; i++)
    g_string_append_printf (out, "%s = %d;4\n", tg_sample_visits[i].key, tg_sample_visits[i].day);
}
