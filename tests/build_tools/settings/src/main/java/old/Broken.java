// The POM excludes this file.
class {
