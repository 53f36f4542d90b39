Option Explicit

' Excel refuses to describe an add-in's functions while no workbook is showing, as at start-up.
' So the descriptions wait for the first workbook.
Private WithEvents host As Application

Private Sub Workbook_Open()
#If Not Mac Then
    If Not Described() Then Set host = Application
#End If
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    If Described() Then Set host = Nothing
End Sub

Private Function Described() As Boolean
    On Error GoTo refused
    If Application.ActiveWorkbook Is Nothing Then Exit Function
    DescribeFunctions
    Me.Saved = True
    Described = True
refused:
End Function
