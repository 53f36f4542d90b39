' Starts Python through xlwings' DLL. xlwings' own VBA is not used, because it lets the active
' workbook and its folder choose the program that runs. Here the command line is fixed when the
' add-in is built. The DLL keeps one Python for each command line, so all workbooks share it.
Option Explicit
Option Private Module

#If Mac = 0 Then

#If Win64 Then
Private Const DLL_NAME As String = "xlwings64-{{xlwings}}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{{xlwings}}.dll" ( _
    ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
#Else
Private Const DLL_NAME As String = "xlwings32-{{xlwings}}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{{xlwings}}.dll" ( _
    ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibrary Lib "kernel32" Alias "LoadLibraryA" ( _
    ByVal fileName As String) As LongPtr

Private Const START_IF_NEEDED As Long = 1
Private Const REINSTALL As String = "Close Excel and install MCF again."

Private dllLoaded As Boolean

' Puts the running Python in `server` and returns "", or says what is wrong and how to mend it.
Public Function StartPython(ByRef server As Variant) As String
    If Not IsThere(PythonPath()) Then
        StartPython = "MCF cannot find its Python, " & PythonPath() & ". " & REINSTALL
    ElseIf Not LoadDll() Then
        StartPython = "MCF cannot load " & DllPath() & ". " & REINSTALL & _
            " If that does not help, ask your IT staff to allow this file."
    ElseIf XLPyDLLActivateAuto(server, ServerCommand(), START_IF_NEEDED) <> 0 Then
        StartPython = Diagnosis(CStr(server))
    End If
End Function

' What to say when a call fails. A Python error comes as a traceback, which ends with its cause.
Public Function Stopped(ByVal report As String) As String
    Dim part As Variant, cause As String
    For Each part In Split(Replace(report, vbCr, ""), vbLf)
        If Trim$(part) <> "" Then cause = Trim$(part)
    Next part
    Stopped = "Python stopped before it finished (" & Left$(cause, 120) & _
        "); try again, or click Check Setup on the MCF tab."
End Function

' -E and -P keep PYTHONPATH and the current folder, often the workbook's, off the import path.
' The DLL fills in $(CLSID).
Private Function ServerCommand() As String
    ServerCommand = """" & PythonPath() & """ -E -P -m mcf_xl.excel.addin.server $(CLSID)"
End Function

Private Function Diagnosis(ByVal report As String) As String
    If InStr(report, "Could not create Python process") > 0 Then
        Diagnosis = "Windows would not let Excel start " & PythonPath() & ". Ask your IT " & _
            "staff to allow it. Until then, right-click your file in File Explorer and " & _
            "choose Send to > MCF Form Cells."
    ElseIf InStr(report, "Python process exited") > 0 Then
        Diagnosis = "MCF's Python starts but stops at once, so it is damaged. " & REINSTALL & _
            " To see the cause, run this in a Command Prompt:" & vbLf & vbLf & _
            """" & PythonPath() & """ -m mcf_xl addin status"
    Else
        Diagnosis = "MCF's Python does not answer. Restart Excel; if that does not help, " & _
            "show your IT staff this:" & vbLf & vbLf & Left$(report, 500)
    End If
End Function

Private Function LoadDll() As Boolean
    If Not dllLoaded Then dllLoaded = (LoadLibrary(DllPath()) <> 0)
    LoadDll = dllLoaded
End Function

Private Function PythonPath() As String
    PythonPath = Expanded({{windows_python}})
End Function

Private Function DllPath() As String
    DllPath = Expanded({{dll_folder}}) & "\" & DLL_NAME
End Function

Private Function Expanded(ByVal location As String) As String
    Expanded = Replace(location, "%LOCALAPPDATA%", Environ$("LOCALAPPDATA"))
End Function

Private Function IsThere(ByVal location As String) As Boolean
    On Error Resume Next
    IsThere = ((GetAttr(location) And vbDirectory) = 0)
End Function

#End If
