// Links other projects' libraries at run time, so that the kernels load where one is missing.
#ifndef TRAWL_LIBRARIES_H
#define TRAWL_LIBRARIES_H

#include <dlfcn.h>
#include <jni.h>
#include <stddef.h>

// glibc 2.34 moved these from libdl to libc and gave them a new version. Weak references without a
// version work with either.
#pragma weak dlopen
#pragma weak dlsym
#ifdef __GLIBC__
__asm__(".symver dlopen,dlopen@");
__asm__(".symver dlsym,dlsym@");
#endif

// The handle of the library with this name or path, or NULL.
static inline void *open_library(JNIEnv *env, jstring library) {
  if (dlopen == NULL || dlsym == NULL) return NULL;
  const char *name = (*env)->GetStringUTFChars(env, library, NULL);
  if (name == NULL) return NULL;
  void *handle = dlopen(name, RTLD_NOW | RTLD_LOCAL);
  (*env)->ReleaseStringUTFChars(env, library, name);
  return handle;
}

// Points a variable to the library's function of that name, and tells whether there is one.
#define LINK(handle, variable, name) \
  (((variable) = (__typeof__(variable))dlsym(handle, name)) != NULL)

#endif
