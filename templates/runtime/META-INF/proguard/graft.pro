# Keep rules for programs that Graft has translated. The run-time library finds these by name or by reflection.

# It reads the type arguments of supertypes from class files.
-keepattributes Signature,InnerClasses,EnclosingMethod

# It lists the translations, and each names its implementations.
-keepdirectories graft/unit,graft/unit/**
-keep class graft.unit.** { *; }
-keep class graft.runtime.** { *; }
-keep,includedescriptorclasses class * extends graft.runtime.Implementation { *; }
-keep class * implements graft.runtime.Wrapping { *; }
-keep,includedescriptorclasses @graft.runtime.Generated class * { *; }
-adaptclassstrings graft.unit.**,**$*

# A constant's name says which parameters of an interface are reified.
-keepclasseswithmembers interface * { boolean REIFIED$*; }

# A twin looks for overrides of its method by name and by the names of its parameter types.
-keepclasseswithmembers,includedescriptorclasses class * { *** *$body(...); !private <methods>; }

# Libraries call these, and serialization the fields for descriptors.
-keepclassmembers class * implements graft.runtime.Reified { graft.runtime.Type *; }
-keepclassmembers class * extends graft.runtime.Wrapper { private java.lang.Object writeReplace(); }
