' The way from a worksheet function to Python and back. Whatever fails, the cell gets a sentence.
Option Explicit
Option Private Module

#If Mac = 0 Then

Private Const NO_PYTHON As String = "MCF: Python cannot start; click Check Setup on the MCF tab."
Private Const RETRY_SECONDS As Long = 30

' After a failed start, a sheet full of formulas must not wait for Python once for each.
Private retryAt As Date

Public Function Calculated(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim server As Variant
    On Error GoTo failed
    If AnyInPieces(arguments) Then
        Calculated = "MCF: A range is in several pieces; give one block of cells."
    ElseIf Connected(server) Then
        Calculated = server.CallUDF("mcf_xl.excel.functions", functionName, (arguments))
    Else
        Calculated = NO_PYTHON
    End If
    Exit Function
failed:
    Calculated = "MCF: " & Stopped(Err.Description)
End Function

Private Function Connected(ByRef server As Variant) As Boolean
    If Now < retryAt Then Exit Function
    Connected = (StartPython(server) = "")
    If Not Connected Then retryAt = DateAdd("s", RETRY_SECONDS, Now)
End Function

' xlwings would read the first area of such a range and drop the others without a word.
Private Function AnyInPieces(ByVal arguments As Variant) As Boolean
    Dim i As Long
    For i = LBound(arguments) To UBound(arguments)
        If TypeName(arguments(i)) = "Range" Then
            If arguments(i).Areas.Count > 1 Then AnyInPieces = True
        End If
    Next i
End Function

#End If
