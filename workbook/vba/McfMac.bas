' Starts Python through the AppleScript of xlwings' RunPython. That script pastes its fields into
' a shell command, so whatever a user named or typed travels as hexadecimal digits.
Option Explicit
Option Private Module

#If Mac Then

Private Const SCRIPT_FILE As String = "{{mac_script}}"
Private Const REINSTALL As String = "Quit Excel and run MCF's install script again."
Private Const START_SECONDS As Long = 10

' Returns at once, since Python can reach Excel only while no macro is running.
Public Function RunPython(ByVal action As String, ByVal countText As String) As String
    Dim code As String, fields As String
    code = "from mcf_xl.excel.addin.mac import press; press('" & Hexed(action) & "', '" & _
        Hexed(countText) & "', '" & Hexed(Application.ActiveWorkbook.Name) & "')"
    ' In order: import paths, Python, its code, workbook, application, file for errors.
    fields = Join(Array("false", {{mac_python}} & " -E -P", code, "none", "none", LogPath()), "|")
    On Error GoTo noScript
    Call AppleScriptTask(SCRIPT_FILE, "VbaHandler", fields)
    On Error GoTo 0
    Application.OnTime DateAdd("s", START_SECONDS, Now), "McfReportFailedStart"
    Exit Function
noScript:
    RunPython = "MCF cannot run " & SCRIPT_FILE & ". " & REINSTALL
End Function

' Python shows its own messages, so anything in the log means that it never got that far.
Public Sub McfReportFailedStart()
    On Error GoTo noLog
    If FileLen(LogPath()) > 0 Then
        Tell "MCF's Python could not run. " & REINSTALL & " The cause is in " & LogPath() & "."
    End If
noLog:
End Sub

' HOME is Excel's sandbox, the one place that it may read without asking.
Private Function LogPath() As String
    LogPath = Environ$("HOME") & "/mcf.log"
End Function

' Four digits for each UTF-16 unit.
Private Function Hexed(ByVal plain As String) As String
    Dim i As Long
    For i = 1 To Len(plain)
        Hexed = Hexed & Right$("000" & Hex$(AscW(Mid$(plain, i, 1))), 4)
    Next i
End Function

#End If
