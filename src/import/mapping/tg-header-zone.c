#include "import/mapping/tg-header-zone.h"

#define OFFSET "(?i:UTC|GMT) ?(?:[-+]|\u2212) ?\\d[\\d:]*"
#define REGION                                                                                     \
  "(?i:Africa|America|Antarctica|Asia|Atlantic|Australia|Canada|Etc|Europe|Indian|Pacific|US)/"    \
  "[-+\\w/]+"

/* Brackets also hold such as "local time" and "dd/mm/yyyy". */
#define IN_BRACKETS                                                                                \
  OFFSET "|[-+]\\d\\d:?\\d\\d|" REGION "|(?!TEXT)[A-Z]{2,4}T|[ECMP]T|MSK|MES?Z|WI[BT]A?|"          \
         "(?i:[^][()]+ (?:standard|daylight|summer|mean) time|"                                    \
         "(?:eastern|central|mountain|pacific|\\w+ european) time)"

/* Without them a last word is more often something else, as in DATE_SENT. */
#define AT_END                                                                                     \
  OFFSET "|" REGION "|(?i:[BCEHIJKMP][SD]T|[CE]ES?T|MES?Z|A[CEKW][SD]T|NZ[SD]T|MSK|SGT|HKT)"

TgText
tg_header_find_zone (const char *header)
{
  static GRegex *pattern;
  g_autoptr (GMatchInfo) match = NULL;
  int start = 0, end = 0;

  if (g_once_init_enter (&pattern))
    g_once_init_leave (&pattern, g_regex_new ("(?|(\\(" OFFSET "\\) [^][()]+)$|[([,] ?(" IN_BRACKETS
                                              ") ?[])]|[ _](" AT_END ")$)",
                                              G_REGEX_RAW, 0, NULL));
  if (!g_regex_match (pattern, header, 0, &match)
      || !g_match_info_fetch_pos (match, 1, &start, &end))
    return tg_text (NULL);
  return (TgText){ header + start, (gsize) (end - start) };
}
