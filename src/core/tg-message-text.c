/* Puts a message into words. Each argument is written as the type that it was captured with, so
 * neither a faulty translation nor a damaged cache can make it read what is not there. */
#include "core/tg-conversion.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "core/tg-message-private.h"
#include "core/tg-text.h"

typedef struct
{
  GString *out;
  gboolean translates;
  TgResolveFunc resolve;
  gconstpointer context;
} Writer;

typedef union
{
  gint64 integer;
  double decimal;
  guint64 count;
  TgDay day;
  TgReference reference;
} Number;

static void append_node (const Writer *self, const char *node);

static Number
read_number (const char *at)
{
  Number number;

  memcpy (&number, at, sizeof number);
  return number;
}

static const char *
skip_node (const char *node)
{
  int depth = 0;

  do
    {
      depth += (*node == TG_NODE_FORMAT || *node == TG_NODE_LIST) - (*node == TG_NODE_END);
      node = tg_node_skip_head (node);
    }
  while (depth > 0);
  return node;
}

/* The translation of nothing is the catalogue's header. */
static const char *
translate (const Writer *self, const char *id)
{
  return self->translates && *id != '\0' ? _ (id) : id;
}

static const char *
choose_format (const Writer *self, const char *node)
{
  const char *id = node + 1;
  const char *plural = id + strlen (id) + 1;
  guint64 n;

  if (*plural == '\0')
    return translate (self, id);
  n = read_number (plural + strlen (plural) + 1).count;
  if (self->translates)
    return g_dngettext (GETTEXT_PACKAGE, id, plural, (gulong) n);
  return n == 1 ? id : plural;
}

static int
get_size (const char *const *arguments, int argument, int otherwise)
{
  const char *node = argument >= 0 ? arguments[argument] : NULL;

  if (node == NULL || *node != TG_NODE_INTEGER)
    return otherwise;
  return (int) CLAMP (read_number (node + 1).integer, -TG_WIDEST_FIELD, TG_WIDEST_FIELD);
}

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"

static void
append_number (GString *out, const TgConversion *conversion, const char *node, int width,
               int precision)
{
  const gboolean is_decimal = *node == TG_NODE_DECIMAL;
  const char *types = is_decimal ? "gfeFGE" : "diuxXo";
  const Number number = read_number (node + 1);
  char format[sizeof conversion->flags + sizeof "%*.*lld"] = "%";
  char text[3 * TG_WIDEST_FIELD];

  *g_stpcpy (g_stpcpy (format + 1, conversion->flags), is_decimal ? "*.*" : "*.*ll") =
      (char) (strchr (types, conversion->type) != NULL ? conversion->type : *types);
  if (is_decimal)
    g_snprintf (text, sizeof text, format, width, precision, number.decimal);
  else
    g_snprintf (text, sizeof text, format, width, precision, (long long) number.integer);
  g_string_append (out, text);
}

#pragma GCC diagnostic pop

static void
append_argument (const Writer *self, const TgConversion *conversion, const char *const *arguments)
{
  const char *node = arguments[conversion->argument];
  const int width = get_size (arguments, conversion->width_argument, MAX (conversion->width, 0));
  const gsize start = self->out->len;

  if (node == NULL)
    return;
  if (*node == TG_NODE_INTEGER && conversion->type == 'c')
    g_string_append_c (self->out, (char) read_number (node + 1).integer);
  else if (*node == TG_NODE_INTEGER || *node == TG_NODE_DECIMAL)
    append_number (self->out, conversion, node, width,
                   get_size (arguments, conversion->precision_argument, conversion->precision));
  else
    append_node (self, node);
  while (self->out->len - start < (gsize) ABS (width))
    g_string_insert_c (
        self->out, width < 0 || strchr (conversion->flags, '-') != NULL ? -1 : (gssize) start, ' ');
}

static void
append_format (const Writer *self, const char *node)
{
  const char *arguments[TG_MOST_ARGUMENTS] = { NULL };
  const char *at = choose_format (self, node);
  int next = 0;

  node = tg_node_skip_head (node);
  for (int i = 0; i < TG_MOST_ARGUMENTS && *node != TG_NODE_END; i++, node = skip_node (node))
    arguments[i] = node;
  for (const char *percent; (percent = strchr (at, '%')) != NULL;)
    {
      const TgConversion conversion = tg_conversion_read (percent, &next);

      g_string_append_len (self->out, at, percent - at + (conversion.type == '%'));
      if (conversion.type != '%' && conversion.type != 0)
        append_argument (self, &conversion, arguments);
      at = conversion.end;
    }
  g_string_append (self->out, at);
}

static void
append_list (const Writer *self, const char *node)
{
  const char *first = tg_node_skip_head (node);

  for (const char *item = first; *item != TG_NODE_END; item = skip_node (item))
    {
      g_string_append (self->out, item > first ? node + 1 : "");
      append_node (self, item);
    }
}

static void
append_node (const Writer *self, const char *node)
{
  if (*node == TG_NODE_TEXT)
    g_string_append (self->out, node + 1);
  else if (*node == TG_NODE_WORDS)
    g_string_append (self->out, translate (self, node + 1));
  else if (*node == TG_NODE_FORMAT)
    append_format (self, node);
  else if (*node == TG_NODE_LIST)
    append_list (self, node);
  else if (*node == TG_NODE_DAY)
    tg_day_append (self->out, read_number (node + 1).day);
  else if (*node == TG_NODE_COUNT)
    {
      g_autofree char *count = tg_text_format_count (read_number (node + 1).count);

      g_string_append (self->out, count);
    }
  else if (*node == TG_NODE_REFERENCE && self->resolve != NULL)
    {
      g_autoptr (TgMessage) meaning =
          self->resolve (read_number (node + 1).reference, self->context);

      append_node (self, meaning->body);
    }
}

const char *
tg_message_get_resolved_text (const TgMessage *self, TgResolveFunc resolve, gconstpointer context)
{
  const gboolean translates = tg_language_is_translated ();
  char **kept = (char **) &self->texts[translates];

  if (g_atomic_pointer_get (kept) == NULL)
    {
      g_autoptr (GString) out = g_string_sized_new (255);
      char *text;

      append_node (&(Writer){ out, translates, resolve, context }, self->body);

      /* Messages quote file names and input, which may be in any encoding. */
      text = g_utf8_make_valid (out->str, (gssize) out->len);
      if (!g_atomic_pointer_compare_and_exchange (kept, NULL, text))
        g_free (text);
    }
  return g_atomic_pointer_get (kept);
}

const char *
tg_message_get_text (const TgMessage *self)
{
  return self != NULL ? tg_message_get_resolved_text (self, NULL, NULL) : NULL;
}

const char *
tg_message_get_english (const TgMessage *self)
{
  TG_IN_ENGLISH (NULL);

  return tg_message_get_text (self);
}
