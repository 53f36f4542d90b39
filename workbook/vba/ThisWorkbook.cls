Option Explicit

' Excel refuses to describe functions while no workbook is showing, as at start-up. So for a
' moment the add-in is a workbook. A failure costs only the Function Wizard's help.
Private Sub Workbook_Open()
#If Mac = 0 Then
    On Error Resume Next
    Application.ScreenUpdating = False
    If Application.ActiveWorkbook Is Nothing Then Me.IsAddin = False
    DescribeFunctions
    Me.IsAddin = True
    Me.Saved = True
    Application.ScreenUpdating = True
#End If
End Sub
