/* The sample study's sites, schedule, forms, staff and review plan. */
#include "sample/tg-sample-private.h"

const TgSampleSite tg_sample_sites[TG_SAMPLE_N_SITES] = {
  { "201", "Boston", "US", "America/New_York", 0.025 },
  { "202", "Leipzig", "DE", "Europe/Berlin", 0.02 },
  { "203", "Osaka", "JP", "Asia/Tokyo", 0.01 },
  { "204", "Kraków", "PL", "Europe/Warsaw", 0.11 },
  { "205", "Denver", "US", "America/Denver", 0.03 },
  { "206", "Pune", "IN", "Asia/Kolkata", 0.025 },
  { "207", "Valencia", "ES", "Europe/Madrid", 0.035 },
  { "208", "Adelaide", "AU", "Australia/Adelaide", 0.02 },
};

const TgSampleVisit tg_sample_visits[TG_SAMPLE_N_VISITS] = {
  { "SCR", "Screening", 0 }, { "BASE", "Baseline", 14 }, { "WK4", "Week 4", 42 },
  { "WK8", "Week 8", 70 },   { "WK16", "Week 16", 126 }, { "WK24", "Week 24", 182 },
};

const TgSampleForm tg_sample_forms[TG_SAMPLE_N_FORMS] = {
  { "SV", "Visit", "EDC", { { "SVDAT", "Visit date", TG_SAMPLE_DATE, 0, 0 } } },
  { "IE",
    "Eligibility",
    "EDC",
    { { "IEAGE", "Aged 18 to 75", TG_SAMPLE_YES_NO, 1, 1 },
      { "IEASTHMA", "Asthma for a year or more", TG_SAMPLE_YES_NO, 1, 1 },
      { "IESMOKE", "Current smoker", TG_SAMPLE_YES_NO, 0, 0 } } },
  { "VS",
    "Vital signs",
    "EDC",
    { { "SYSBP", "Systolic pressure (mmHg)", TG_SAMPLE_NUMBER, 105, 150 },
      { "DIABP", "Diastolic pressure (mmHg)", TG_SAMPLE_NUMBER, 62, 95 },
      { "PULSE", "Pulse (per minute)", TG_SAMPLE_NUMBER, 55, 98 },
      { "RESP", "Breaths per minute", TG_SAMPLE_NUMBER, 12, 22 } } },
  { "RE",
    "Spirometry",
    "EDC",
    { { "FEV1", "FEV1 (mL)", TG_SAMPLE_NUMBER, 1500, 3100 },
      { "FVC", "FVC (mL)", TG_SAMPLE_NUMBER, 3200, 4800 },
      { "TRACE", "Trace number", TG_SAMPLE_SERIAL, 0, 0 } } },
  { "AE",
    "Adverse event",
    "EDC",
    { { "AETERM", "Event", TG_SAMPLE_TERM, 0, 0 },
      { "AESTDAT", "Start date", TG_SAMPLE_DATE, 0, 0 },
      { "AEAWDAT", "Date the site became aware", TG_SAMPLE_DATE, 0, 0 },
      { "AESER", "Serious", TG_SAMPLE_YES_NO, 0, 0 } } },
  { "LB",
    "Central laboratory",
    "Lab",
    { { "EOS", "Eosinophils (per µL)", TG_SAMPLE_NUMBER, 90, 720 },
      { "IGE", "Total IgE (IU/mL)", TG_SAMPLE_NUMBER, 20, 600 },
      { "TUBE", "Tube number", TG_SAMPLE_SERIAL, 0, 0 } } },
  { "QS",
    "Symptom diary",
    "eCOA",
    { { "NIGHT", "Woken at night", TG_SAMPLE_NUMBER, 0, 6 },
      { "WHEEZE", "Wheezing", TG_SAMPLE_NUMBER, 0, 6 },
      { "LIMIT", "Limited in activities", TG_SAMPLE_NUMBER, 0, 6 } } },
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
