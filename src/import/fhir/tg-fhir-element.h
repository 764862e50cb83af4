/* A FHIR resource in memory, the same whether it came as JSON or XML. Getters take NULL. */
#pragma once

#include <glib.h>

typedef struct _TgFhirElement TgFhirElement;

/* An element that repeats is several children of one name. */
struct _TgFhirElement
{
  char *name;
  char *value; /* Of a primitive; otherwise NULL. */
  TgFhirElement *first_child;
  TgFhirElement *last_child;
  TgFhirElement *next;
};

/* With a @parent, appends the element to it and returns it borrowed. */
TgFhirElement *tg_fhir_element_new (TgFhirElement *parent, const char *name, const char *value);
void tg_fhir_element_free (TgFhirElement *self);

/* The first child called @name, and the next sibling that has the name of @self. */
const TgFhirElement *tg_fhir_element_find (const TgFhirElement *self, const char *name);
const TgFhirElement *tg_fhir_element_find_next (const TgFhirElement *self);

/* The first value that is not empty at any of @paths: "who.reference|who.identifier.value". */
const char *tg_fhir_element_get (const TgFhirElement *self, const char *paths);

/* Whether @self, a Coding or a CodeableConcept, has @code in any system. */
gboolean tg_fhir_element_has_code (const TgFhirElement *self, const char *code);

#define TG_FHIR_FOR_EACH(child, parent, name)                                                      \
  for (const TgFhirElement *(child) = tg_fhir_element_find (parent, name); (child) != NULL;        \
       (child) = tg_fhir_element_find_next (child))

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgFhirElement, tg_fhir_element_free)
