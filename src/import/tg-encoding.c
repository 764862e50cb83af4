/* The labels are those of the WHATWG Encoding Standard, with the names that SAS and Java add. */
#include "import/tg-encoding.h"

#include <errno.h>

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"
#define LONGEST_CHARACTER_BYTES 4

typedef struct
{
  const char *name;
  const char *labels; /* Folded, and each between spaces. */
  const char *second; /* For characters that iconv's table of @name lacks; may be NULL. */
} Encoding;

static const Encoding encodings[] = {
  { "UTF-8", " utf8 unicode11utf8 unicode20utf8 xunicode20utf8 cp65001 65001 utf8sig utf8bom ",
    NULL },
  { "UTF-16LE", " utf16 utf16le csunicode iso10646ucs2 ucs2 unicode unicodefeff ", NULL },
  { "UTF-16BE", " utf16be unicodefffe ", NULL },
  { "WINDOWS-1252",
    " windows1252 cp1252 xcp1252 1252 wlatin1 ansi ascii usascii ansix341968 cp819 ibm819 l1 latin1"
    " csisolatin1 iso88591 iso885911987 isoir100 ",
    "ISO-8859-1" },
  { "WINDOWS-1250", " windows1250 cp1250 xcp1250 1250 wlatin2 ", NULL },
  { "WINDOWS-1251", " windows1251 cp1251 xcp1251 1251 wcyrillic ", NULL },
  { "WINDOWS-1253", " windows1253 cp1253 xcp1253 1253 wgreek ", NULL },
  { "WINDOWS-1254",
    " windows1254 cp1254 xcp1254 1254 wturkish l5 latin5 csisolatin5 iso88599 iso885991989"
    " isoir148 ",
    "ISO-8859-9" },
  { "WINDOWS-1255", " windows1255 cp1255 xcp1255 1255 whebrew ", NULL },
  { "WINDOWS-1256", " windows1256 cp1256 xcp1256 1256 warabic ", NULL },
  { "WINDOWS-1257", " windows1257 cp1257 xcp1257 1257 wbaltic ", NULL },
  { "WINDOWS-1258", " windows1258 cp1258 xcp1258 1258 wvietnamese ", NULL },
  { "CP874", " windows874 cp874 dos874 ms874 iso885911 tis620 ", NULL },
  { "CP866", " cp866 866 ibm866 csibm866 ", NULL },
  { "ISO-8859-2", " iso88592 iso885921987 isoir101 l2 latin2 csisolatin2 ", NULL },
  { "ISO-8859-3", " iso88593 iso885931988 isoir109 l3 latin3 csisolatin3 ", NULL },
  { "ISO-8859-4", " iso88594 iso885941988 isoir110 l4 latin4 csisolatin4 ", NULL },
  { "ISO-8859-5", " iso88595 iso885951988 isoir144 cyrillic csisolatincyrillic ", NULL },
  { "ISO-8859-6",
    " iso88596 iso885961987 iso88596e iso88596i csiso88596e csiso88596i isoir127"
    " arabic csisolatinarabic asmo708 ecma114 ",
    NULL },
  { "ISO-8859-7",
    " iso88597 iso885971987 isoir126 greek greek8 csisolatingreek suneugreek ecma118"
    " elot928 ",
    NULL },
  { "ISO-8859-8",
    " iso88598 iso885981988 iso88598e iso88598i csiso88598e csiso88598i isoir138"
    " hebrew csisolatinhebrew visual logical ",
    NULL },
  { "ISO-8859-10", " iso885910 isoir157 l6 latin6 csisolatin6 ", NULL },
  { "ISO-8859-13", " iso885913 ", NULL },
  { "ISO-8859-14", " iso885914 ", NULL },
  { "ISO-8859-15", " iso885915 l9 latin9 csisolatin9 ", NULL },
  { "ISO-8859-16", " iso885916 ", NULL },
  { "KOI8-R", " koi8r koi koi8 cskoi8r ", NULL },
  { "KOI8-U", " koi8u ", NULL },
  { "KOI8-RU", " koi8ru ", NULL },
  { "MACINTOSH", " macintosh mac macroman xmacroman csmacintosh ", NULL },
  { "MAC-CYRILLIC", " maccyrillic xmaccyrillic xmacukrainian ", NULL },
  { "GB18030",
    " gb18030 gbk xgbk gb2312 gb231280 csgb2312 csiso58gb231280 isoir58 chinese euccn cp936 ms936"
    " 936 windows936 ",
    "GBK" },
  { "BIG5", " big5 cnbig5 csbig5 xxbig5 cp950 ms950 950 windows950 ", "BIG5-HKSCS" },
  { "BIG5-HKSCS", " big5hkscs ", "BIG5" },
  { "CP932", " shiftjis sjis xsjis csshiftjis mskanji ms932 cp932 932 windows932 windows31j ",
    NULL },
  { "EUC-JP-MS", " eucjp xeucjp cseucpkdfmtjapanese ", "EUC-JP" },
  { "ISO-2022-JP-3", " iso2022jp csiso2022jp ", NULL },
  { "CP949",
    " euckr cseuckr ksc5601 ksc56011987 ksc56011989 csksc56011987 isoir149 korean cp949 ms949 949"
    " windows949 ",
    "EUC-KR" },
};

static const Encoding *
find_encoding (const char *label)
{
  g_autofree char *folded = tg_text_fold_name (label);
  g_autofree char *word = g_strconcat (" ", folded, " ", NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (encodings); i++)
    if (strstr (encodings[i].labels, word) != NULL)
      return &encodings[i];
  return NULL;
}

const char *
tg_encoding_resolve (const char *label)
{
  const Encoding *encoding = find_encoding (label);

  return encoding != NULL ? encoding->name : label;
}

gboolean
tg_encoding_is_known (const char *label)
{
  g_autofree char *nothing =
      g_convert ("", 0, "UTF-8", tg_encoding_resolve (label), NULL, NULL, NULL);

  return nothing != NULL && *label != '\0';
}

/* The number of bytes taken from the start of @raw; 0 if it starts with no character of @name. */
static gsize
append_character (GString *out, TgText raw, const char *name)
{
  for (gsize length = 1; name != NULL && length <= MIN (raw.length, 2); length++)
    {
      g_autofree char *text =
          g_convert (raw.data, (gssize) length, "UTF-8", name, NULL, NULL, NULL);

      if (text != NULL && *text != '\0')
        {
          g_string_append (out, text);
          return length;
        }
    }
  return 0;
}

/* In UTF-8, a stray is the start of a character that was cut, or else a letter that a Windows
 * program put in. Returns its length. */
static gsize
append_stray_of_utf8 (GString *out, TgText rest)
{
  const guchar first = (guchar) rest.data[0];
  const gboolean follows_foreign =
      out->len > 0 && (guchar) out->str[out->len - 1] >= 0x80
      && g_utf8_get_char (g_utf8_prev_char (out->str + out->len)) > 0x2FF;
  gsize length = 1;

  while (first >= 0xE0 && length < MIN (rest.length, first >= 0xF0 ? 3 : 2)
         && (rest.data[length] & 0xC0) == 0x80)
    length++;
  if (length > 1 || follows_foreign
      || append_character (out, (TgText){ rest.data, 1 }, "WINDOWS-1252") == 0)
    g_string_append (out, REPLACEMENT_CHARACTER);
  return length;
}

static gboolean
append_utf8 (GString *out, TgText raw, GArray *strays)
{
  const char *bad = NULL;
  gsize at = 0;

  while (!g_utf8_validate_len (raw.data + at, raw.length - at, &bad))
    {
      if (strays == NULL || *bad == '\0')
        return FALSE;
      g_string_append_len (out, raw.data + at, bad - (raw.data + at));
      at = (gsize) (bad - raw.data);
      g_array_append_val (strays, at);
      at += append_stray_of_utf8 (out, (TgText){ bad, raw.length - at });
    }
  g_string_append_len (out, raw.data + at, (gssize) (raw.length - at));
  return TRUE;
}

/* Converts what it can, and leaves the rest in @raw, which may be NULL to end the text. */
static void
append_converted (GString *out, GIConv converter, TgText *raw)
{
  for (gboolean is_full = TRUE; is_full;)
    {
      char buffer[4096];
      char *end = buffer;
      gsize room = sizeof buffer;

      is_full = g_iconv (converter, raw != NULL ? (char **) &raw->data : NULL,
                         raw != NULL ? &raw->length : NULL, &end, &room)
                    == (gsize) -1
                && errno == E2BIG;
      g_string_append_len (out, buffer, end - buffer);
    }
}

gboolean
tg_encoding_append (GString *out, TgText raw, const char *label, GArray *strays)
{
  const Encoding *encoding = find_encoding (label);
  const char *name = encoding != NULL ? encoding->name : label;
  TgText rest = raw;
  GIConv converter;

  if (g_str_equal (name, "UTF-8"))
    return append_utf8 (out, raw, strays);
  converter = g_iconv_open ("UTF-8", name);
  if ((gintptr) converter == -1)
    return FALSE;
  for (append_converted (out, converter, &rest); rest.length > 0;
       append_converted (out, converter, &rest))
    {
      const gsize at = raw.length - rest.length;
      gsize length = append_character (out, rest, encoding != NULL ? encoding->second : NULL);

      if (length == 0 && strays == NULL)
        break;
      if (length == 0)
        {
          g_array_append_val (strays, at);
          g_string_append (out, REPLACEMENT_CHARACTER);
          length = 1;
        }
      rest = (TgText){ rest.data + length, rest.length - length };
    }
  append_converted (out, converter, NULL);
  g_iconv_close (converter);
  return rest.length == 0;
}

/* A few bytes of a code page may be UTF-8 by chance, but seldom a whole run of them. */
gboolean
tg_encoding_is_nearly_utf8 (TgText raw, gboolean allows_lone_byte)
{
  gsize n_sound_runs = 0, n_faulty_runs = 0, n_characters = 0, n_strays = 0;

  for (gsize at = 0; at < raw.length; at++)
    {
      const gsize n_before = n_strays;

      if ((guchar) raw.data[at] < 0x80)
        continue;
      while (at < raw.length && (guchar) raw.data[at] >= 0x80)
        {
          const gssize length = (gssize) MIN (raw.length - at, LONGEST_CHARACTER_BYTES);
          const gboolean is_sound = (gint32) g_utf8_get_char_validated (raw.data + at, length) > 0;

          n_characters += is_sound;
          n_strays += !is_sound;
          at = is_sound ? (gsize) (g_utf8_next_char (raw.data + at) - raw.data) : at + 1;
        }
      n_sound_runs += n_strays == n_before;
      n_faulty_runs += n_strays > n_before;
    }
  return n_sound_runs >= n_faulty_runs || n_characters >= 4 * n_strays
         || (allows_lone_byte && n_strays == 1);
}
