#include "core/tg-conversion.h"

#include <string.h>

/* Negative if there are no digits. */
static int
read_digits (const char **at)
{
  int number = -1;

  for (; g_ascii_isdigit (**at); ++*at)
    number = MIN (TG_WIDEST_FIELD, MAX (number, 0) * 10 + (**at - '0'));
  return number;
}

/* The index that "2$" names; negative if there is none. */
static int
read_position (const char **at)
{
  const char *after = *at;
  const int position = read_digits (&after);

  if (position < 1 || *after != '$')
    return -1;
  *at = after + 1;
  return position - 1;
}

static void
read_size (const char **at, int *next, int *size, int *argument)
{
  *argument = -1;
  *size = read_digits (at);
  if (*size >= 0 || **at != '*')
    return;
  ++*at;
  *argument = read_position (at);
  if (*argument < 0)
    *argument = (*next)++;
}

TgConversion
tg_conversion_read (const char *percent, int *next)
{
  const char *at = percent + 1;
  TgConversion self = { .precision = -1, .precision_argument = -1 };

  self.argument = read_position (&at);
  for (gsize n = 0; n < sizeof self.flags - 1 && *at != '\0' && strchr ("-+ #0'", *at) != NULL; n++)
    self.flags[n] = *at++;
  read_size (&at, next, &self.width, &self.width_argument);
  if (*at == '.')
    {
      at++;
      read_size (&at, next, &self.precision, &self.precision_argument);
    }
  for (; *at == 'l' || *at == 'h' || *at == 'z' || *at == 'j' || *at == 't'; at++)
    self.length = (char) (self.length == 'l' ? 'q' : *at);
  if (*at != '\0' && strchr ("sudc%fgeiFGExXo", *at) != NULL)
    self.type = *at++;
  if (self.type != '%' && self.argument < 0)
    self.argument = (*next)++;
  if (MAX (self.argument, MAX (self.width_argument, self.precision_argument)) >= TG_MOST_ARGUMENTS)
    self.type = 0;
  self.end = at;
  return self;
}
