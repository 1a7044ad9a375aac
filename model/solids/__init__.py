"""The CadQuery back end. Importing any module here loads the CAD kernel."""
